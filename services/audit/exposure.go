package audit

import (
	"context"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/state"
)

// Exposure is the leaver report: every account whose code or secret a user saw,
// or could have seen, in order of ID.
type Exposure struct {
	User     events.UserID `json:"user"`
	Accounts []Exposed     `json:"accounts"`
}

// Exposed is what one user had of one account.
type Exposed struct {
	Account events.AccountID `json:"account"`
	// Owner is the present one, or the last of a deleted account.
	Owner events.UserID `json:"owner"`
	// CouldSee means that the user could get its codes at some time.
	CouldSee  bool `json:"could_see"`
	CodesSeen int  `json:"codes_seen"`
	// SecretSeen means that they entered, read or exported its secret.
	SecretSeen bool `json:"secret_seen"`
	// LastSeenAt is the time of the last code or secret that they were shown.
	LastSeenAt *time.Time `json:"last_seen_at"`

	// CanSee means that they can get its codes now.
	CanSee bool `json:"can_see"`
	// Rotated means that its secret was replaced after their access ended.
	Rotated bool `json:"rotated"`
	// Deleted accounts are gone from Twofold, but may still work at their service.
	Deleted bool `json:"deleted"`
}

// Exposure reports on a user, deleted or not, to an administrator or auditor.
func (s *Service) Exposure(ctx context.Context, caller state.Caller, user events.UserID) (Exposure, error) {
	head, err := state.Query(ctx, s.state, caller, func(m state.Moment) (standing, error) {
		if err := m.RequireAuditor(); err != nil || (user > 0 && user < m.Users.NextID()) {
			return standing{m.Tip.Link, m.Now}, err
		}
		return standing{}, state.ErrUnknownUser
	})
	if err != nil {
		return Exposure{}, err
	}
	accounts, err := refolding(ctx, s, func() ([]Exposed, error) {
		t := trail{user: user, accounts: map[events.AccountID]*Exposed{}}
		present, err := s.retrace(ctx, head.Position, t.note)
		if err != nil {
			return nil, err
		}
		return t.end(state.Moment{State: present, Now: head.now}), nil
	})
	if err != nil {
		return Exposure{}, err
	}
	return Exposure{user, accounts}, s.addSightings(ctx, head.Position, user, accounts)
}

func (s *Service) addSightings(ctx context.Context, upTo eventlog.Position, user events.UserID, accounts []Exposed) error {
	ids := make([]events.AccountID, len(accounts))
	for i, exposed := range accounts {
		ids[i] = exposed.Account
	}
	codes, err := s.history.Tally(ctx, upTo, user.Actor(), revealTypes(false), ids)
	if err != nil {
		return err
	}
	secrets, err := s.history.Tally(ctx, upTo, user.Actor(), revealTypes(true), ids)
	for i, id := range ids {
		exposed := &accounts[i]
		exposed.Owner, exposed.CodesSeen = s.history.OwnerBefore(id, upTo+1), codes[id].Count
		exposed.SecretSeen = exposed.SecretSeen || secrets[id].Count > 0
		if last := slices.MaxFunc([]time.Time{codes[id].Last, secrets[id].Last}, time.Time.Compare); !last.IsZero() {
			exposed.LastSeenAt = &last
		}
	}
	return err
}

func revealTypes(ofSecrets bool) []events.Type {
	return typesWhere(func(event events.Event) bool {
		reveal, is := event.(events.Reveal)
		if !is {
			return false
		}
		_, secrets := reveal.Revealed()
		return secrets == ofSecrets
	})
}
