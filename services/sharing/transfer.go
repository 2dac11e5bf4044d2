package sharing

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/projections/vaultview"
)

// transfersAMinute keeps a transfer from being a fast way to guess a password.
const transfersAMinute = 6

// Refusals of an unconfirmed transfer.
var (
	ErrWrongPassword = refusal.New(refusal.WrongCredentials, "That is not your current password.")
	ErrStaleSignIn   = refusal.New(refusal.WrongCredentials, "You have no password to confirm this with. Sign in again, and transfer the account within 5 minutes.")
)

// TransferAccount gives an account to another user.
type TransferAccount struct {
	Account events.AccountID
	To      events.UserID
	// MatchedHash is the hash that the caller's password matched. Checking is
	// too slow for the writer's loop, which only asks whether it is still theirs.
	MatchedHash string
}

// Decide implements [writer.Command].
func (c TransferAccount) Decide(m state.Moment) ([]events.Event, error) {
	if err := cmp.Or(c.check(m, nil), c.confirm(m)); err != nil {
		return nil, err
	}
	return []events.Event{events.AccountTransferred{Account: c.Account, From: m.Me.ID, To: c.To}}, nil
}

func (c TransferAccount) check(m state.Moment, problems refusal.Fields) error {
	if _, exists := m.Users.Get(c.To); !exists {
		problems.Add("new_owner_id", "Choose an existing user as the new owner.")
	} else if c.To == m.Me.ID && m.Access(c.To, c.Account) == vaultview.Owner {
		problems.Add("new_owner_id", "You own this account already.")
	}
	return admit(m, c.Account, problems)
}

func (c TransferAccount) confirm(m state.Moment) error {
	switch {
	case c.MatchedHash != "" && c.MatchedHash == m.Me.Password.Hash:
		return nil
	case m.AsksPassword():
		return ErrWrongPassword
	case !m.FreshlySignedIn():
		return ErrStaleSignIn
	}
	return nil
}

// Transfer runs [TransferAccount]. The confirmation is the caller's password, and
// may be empty unless [state.Moment.AsksPassword].
func (s *Service) Transfer(ctx context.Context, caller state.Caller, account events.AccountID, to events.UserID, confirmation string) error {
	transfer := TransferAccount{Account: account, To: to}
	me, err := state.Query(ctx, s.state, caller, func(m state.Moment) (userview.User, error) {
		var problems refusal.Fields
		if m.AsksPassword() && confirmation == "" {
			problems.Add("confirm_password", "Your current password is required.")
		}
		return m.Me, transfer.check(m, problems)
	})
	if err != nil {
		return err
	}
	if err := s.guard.Spend(ctx, "transfer "+string(caller.Actor), transfersAMinute, "attempts to transfer"); err != nil {
		return err
	}
	if me.Password.Hash != "" && confirmation != "" {
		if matches, err := s.hasher.Matches(ctx, me.Password.Hash, confirmation); err != nil || !matches {
			return cmp.Or(err, error(ErrWrongPassword))
		}
		transfer.MatchedHash = me.Password.Hash
	}
	return s.writer.Run(ctx, caller, transfer)
}
