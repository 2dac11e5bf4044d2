package vault

import (
	"bytes"
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
)

// UpdateAccount replaces the fields of an account that the caller owns.
type UpdateAccount struct {
	Account events.AccountID
	Fields
	// Group is 0 for none.
	Group events.GroupID
	Reveal
}

// Decide implements [writer.Request].
func (c UpdateAccount) Decide(m state.Moment) (Sight, []events.Event, error) {
	entry, edited, err := c.check(m)
	if err != nil {
		return Sight{}, nil, err
	}
	var decided []events.Event
	icon, _ := m.Icons.Named(c.Icon)
	if edited != entry.OTP || icon.ID != entry.Icon {
		decided = append(decided, events.AccountUpdated{
			Account: c.Account, Icon: icon.ID, SecretChanged: !sameKey(edited, entry.OTP), Sealed: events.Seal(vaultview.Details(edited)),
		})
	}
	group := ownGroupOrNone(m, c.Group)
	decided = append(decided, file(m, group, entry)...)
	entry.Account, entry.Group = &vaultview.Account{ID: c.Account, Owner: m.Me.ID, Icon: icon.ID, OTP: edited}, group
	sight, reveals := see(m, c.Reveal, entry)
	return sight, append(decided, reveals...), nil
}

// check puts bad fields before a lack of rights, as 2FAuth does. Only for the
// owner are they compared with the account, so a refusal tells no one else of it.
func (c UpdateAccount) check(m state.Moment) (vaultview.Entry, otp.Account, error) {
	entry, refused := m.OwnedAccount(c.Account)
	old := otp.Account{Secret: "AAAAAAAA"}
	if refused == nil {
		old = entry.OTP
	} else if refusal.KindOf(refused) != refusal.Forbidden {
		return entry, old, refused
	}
	edited, problems := c.over(old)
	return entry, edited, cmp.Or(append(problems, checkGroup(m, &c.Group)...).Err(), refused)
}

// sameKey looks past the spare bits in which two spellings of a secret may differ.
func sameKey(a, b otp.Account) bool {
	keyA, _ := a.Key()
	keyB, _ := b.Key()
	return bytes.Equal(keyA, keyB)
}

// CheckUpdate lists what is wrong with an edit, and saves nothing.
func (s *Service) CheckUpdate(ctx context.Context, caller state.Caller, update UpdateAccount) error {
	_, err := rehearse(ctx, s.state, caller, update)
	return err
}

// Update runs [UpdateAccount], having looked for a logo if the account neither
// had nor gets an icon.
func (s *Service) Update(ctx context.Context, caller state.Caller, update UpdateAccount) (Account, error) {
	var service string
	var hadIcon bool
	err := s.state.Check(ctx, caller, func(m state.Moment) error {
		entry, edited, err := update.check(m)
		if err == nil {
			service = edited.Service
			_, hadIcon = m.Icons.Get(entry.Icon)
		}
		return err
	})
	if err != nil {
		return Account{}, err
	}
	if update.Icon == "" && !hadIcon {
		update.Icon = s.icons.Suggest(ctx, caller, service, "")
	}
	return s.save(ctx, caller, update)
}
