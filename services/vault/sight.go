package vault

import (
	"context"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/writer"
)

// Reveal says what a reply is to hold besides labels.
type Reveal struct{ Secrets, Codes bool }

func (r Reveal) secretOf(e vaultview.Entry) bool { return r.Secrets && e.Access == vaultview.Owner }

func (r Reveal) codeOf(e vaultview.Entry) bool { return r.Codes && e.OTP.Type != otp.HOTP && !e.Broken }

// Sight is the accounts that a decision let its caller see. Sorting them and
// working out their codes is left until the writer's loop has moved on.
type Sight struct {
	entries []vaultview.Entry
	reveal  Reveal
	at      time.Time
	icons   map[events.IconID]string
	owners  map[events.UserID]string
}

// see returns a sight of entries, and the events that must be recorded for it.
func see(m state.Moment, reveal Reveal, entries ...vaultview.Entry) (Sight, []events.Event) {
	sight := Sight{entries: entries, reveal: reveal, at: m.Now, icons: map[events.IconID]string{}, owners: map[events.UserID]string{}}
	for _, entry := range entries {
		if icon, living := m.Icons.Get(entry.Icon); living {
			sight.icons[icon.ID] = icon.Name
		}
		if entry.Access == vaultview.Recipient {
			owner, _ := m.Users.Get(entry.Owner)
			sight.owners[owner.ID] = owner.Name
		}
	}
	var reveals []events.Event
	if ids := sight.where(reveal.secretOf); len(ids) > 0 {
		reveals = append(reveals, events.SecretRevealed{Accounts: ids})
	}
	if ids := sight.where(reveal.codeOf); len(ids) > 0 {
		reveals = append(reveals, events.CodeRevealed{Accounts: ids})
	}
	return sight, reveals
}

func (s Sight) where(shown func(vaultview.Entry) bool) (ids []events.AccountID) {
	for _, entry := range s.entries {
		if shown(entry) {
			ids = append(ids, entry.ID)
		}
	}
	slices.Sort(ids)
	return ids
}

// accounts lists the sight in its caller's order.
func (s Sight) accounts(iconPresent func(string) bool) []Account {
	vaultview.Sort(s.entries)
	accounts := make([]Account, len(s.entries))
	for i, entry := range s.entries {
		accounts[i] = s.account(entry)
		if name := s.icons[entry.Icon]; name != "" && iconPresent(name) {
			accounts[i].Icon = name
		}
	}
	return accounts
}

func (s Sight) account(entry vaultview.Entry) Account {
	account := Account{
		ID: entry.ID, Group: entry.Group, OTP: entry.OTP, Broken: entry.Broken,
		Borrowed: entry.Access == vaultview.Recipient, OwnerName: s.owners[entry.Owner],
		Shared: entry.Shared, SharedWithAll: entry.SharedWithAll,
	}
	if !s.reveal.secretOf(entry) {
		account.OTP.Secret = ""
	}
	if s.reveal.codeOf(entry) {
		if code, err := codeOf(entry.OTP, s.at); err == nil {
			account.Code = &code
		}
	}
	return account
}

// look runs a request in the writer's loop, unless it cannot lead to an event.
func (s *Service) look(ctx context.Context, caller state.Caller, reveal Reveal, request writer.Request[Sight]) (accounts []Account, err error) {
	var sight Sight
	if reveal == (Reveal{}) {
		sight, err = rehearse(ctx, s.state, caller, request)
	} else {
		sight, err = writer.Answer(ctx, s.writer, caller, request)
	}
	if err != nil {
		return nil, err
	}
	return sight.accounts(s.icons.Present()), nil
}

// rehearse decides a request and records nothing.
func rehearse(ctx context.Context, store *state.Store, caller state.Caller, request writer.Request[Sight]) (Sight, error) {
	return state.Query(ctx, store, caller, func(m state.Moment) (Sight, error) {
		sight, _, err := request.Decide(m)
		sight.reveal = Reveal{}
		return sight, err
	})
}

// only unwraps the answer to a request for one account.
func only(accounts []Account, err error) (Account, error) {
	if err != nil {
		return Account{}, err
	}
	return accounts[0], nil
}
