package vault

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
)

// MaxCodeLog is the most entries that a code log shows.
const MaxCodeLog = 10_000

// CodeLogFilter narrows a code log. A zero sets no bound.
type CodeLogFilter struct {
	// Months is how far back to look.
	Months int64
	// Limit keeps only the latest entries.
	Limit int64
}

// CodeUse is one code that someone got.
type CodeUse struct {
	At time.Time
	// Requester and Owner, who owned the account then, are empty once deleted.
	Requester, Owner events.Profile
	// Address is empty once the requester is deleted.
	Address string
	Type    otp.Type
	// Counter is for HOTP: the one that came with the code.
	Counter int64

	id               events.ID
	requester, owner events.UserID
}

// CodeLog tells an account's owner who got its codes, oldest first.
func (s *Service) CodeLog(ctx context.Context, caller state.Caller, id events.AccountID, filter CodeLogFilter) ([]CodeUse, error) {
	var head eventlog.Position
	var since time.Time
	err := s.state.Check(ctx, caller, func(m state.Moment) error {
		head, since = m.Tip.Position, filter.since(m.Now, s.config.CodeLogRetention)
		_, err := m.OwnedAccount(id)
		return cmp.Or(filter.check(), err)
	})
	if err != nil {
		return nil, err
	}
	uses, err := s.latestUses(ctx, head, id, since, int(min(cmp.Or(filter.Limit, MaxCodeLog), MaxCodeLog)))
	if err != nil {
		return nil, err
	}
	if err := s.addCircumstances(ctx, head, id, uses); err != nil {
		return nil, err
	}
	return state.Query(ctx, s.state, caller, func(m state.Moment) ([]CodeUse, error) {
		for i, use := range uses {
			uses[i].Requester, uses[i].Owner = profileOf(m, use.requester), profileOf(m, use.owner)
		}
		return uses, nil
	})
}

func (f CodeLogFilter) check() error {
	var problems refusal.Fields
	if f.Months < 0 {
		problems.Add("period", "The period cannot be negative.")
	}
	if f.Limit < 0 {
		problems.Add("limit", "The limit cannot be negative.")
	}
	return problems.Err()
}

func (f CodeLogFilter) since(now time.Time, retention time.Duration) time.Time {
	const century = 1200
	kept, asked := now.Add(-retention), now.AddDate(0, -int(min(f.Months, century)), 0)
	if f.Months > 0 && asked.After(kept) {
		return asked
	}
	return kept
}

func profileOf(m state.Moment, id events.UserID) events.Profile {
	user, _ := m.Users.Get(id)
	return events.Profile{Name: user.Name, Email: user.Email}
}

func (s *Service) latestUses(ctx context.Context, head eventlog.Position, id events.AccountID, since time.Time, limit int) (uses []CodeUse, err error) {
	// Newest first, an HOTP code is followed by its counter, so twice the limit is enough.
	found, err := s.history.Events(ctx, head, history.Filter{
		Types:   []events.Type{events.CodeRevealed{}.Type(), events.CounterAdvanced{}.Type()},
		Account: id, Since: since, Descending: true, Limit: 2 * limit,
	})
	if err != nil {
		return nil, err
	}
	for _, sealed := range found {
		if uses, err = s.addUse(ctx, uses, sealed); err != nil {
			return nil, err
		}
	}
	uses = uses[:min(len(uses), limit)]
	slices.Reverse(uses)
	return uses, nil
}

func (s *Service) addUse(ctx context.Context, uses []CodeUse, sealed envelope.Envelope) ([]CodeUse, error) {
	if sealed.Record.Type == (events.CodeRevealed{}).Type() {
		client, err := sealed.Client(ctx, s.keys)
		requester, _ := sealed.Record.Actor.User()
		return append(uses, CodeUse{At: sealed.Header.Time, Address: client.Address, id: sealed.ID, requester: requester}), err
	}
	recorded, err := sealed.Open(ctx, s.keys)
	if advanced, is := recorded.Event.(events.CounterAdvanced); is && len(uses) > 0 {
		uses[len(uses)-1].Counter = advanced.Private
	}
	return uses, err
}

// addCircumstances gives each use the account's owner and type at its time.
func (s *Service) addCircumstances(ctx context.Context, head eventlog.Position, id events.AccountID, uses []CodeUse) error {
	changes, err := s.history.Events(ctx, head, history.Filter{
		Types:   []events.Type{events.AccountCreated{}.Type(), events.AccountUpdated{}.Type(), events.AccountTransferred{}.Type()},
		Account: id,
	})
	if err != nil {
		return err
	}
	var past vaultview.Vault
	for i := range uses {
		for ; len(changes) > 0 && changes[0].ID.Compare(uses[i].id) < 0; changes = changes[1:] {
			recorded, err := changes[0].Open(ctx, s.keys)
			if err != nil {
				return err
			}
			past.Apply(recorded)
		}
		if then, existed := past.Get(id); existed {
			uses[i].owner, uses[i].Type = then.Owner, then.OTP.Type
		}
	}
	return nil
}
