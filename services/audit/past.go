package audit

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// Snapshot is who could do what at one moment. It holds no label and no secret.
type Snapshot struct {
	Position eventlog.Position `json:"position"`
	// Time is the moment at which shares' expiry was judged. It is nil at the
	// position before the first commit.
	Time     *time.Time                 `json:"time"`
	Users    []Person                   `json:"users"`
	Settings map[string]json.RawMessage `json:"settings"`
	Access   []Access                   `json:"access"`
}

// Person is a user at one moment.
type Person struct {
	ID events.UserID `json:"id"`
	// Name and Email are nil if the user has been erased since.
	Name    *string `json:"name"`
	Email   *string `json:"email"`
	Admin   bool    `json:"is_admin"`
	Auditor bool    `json:"is_auditor"`
	Erased  bool    `json:"erased"`
}

// Access is who could get an account's codes.
type Access struct {
	Account events.AccountID `json:"account"`
	Owner   events.UserID    `json:"owner"`
	// Users are those besides the owner.
	Users []events.UserID `json:"users"`
}

// StateAt refolds the projections to a point, for an administrator or auditor.
// A time still to come is the present.
func (s *Service) StateAt(ctx context.Context, caller state.Caller, at Point) (Snapshot, error) {
	head, err := s.admit(ctx, caller)
	if err != nil {
		return Snapshot{}, err
	}
	position, then, err := s.locate(ctx, head, at)
	if err != nil {
		return Snapshot{}, err
	}
	return refolding(ctx, s, func() (Snapshot, error) {
		past, err := s.retrace(ctx, position, func(state.Moment, events.Recorded) {})
		if err != nil {
			return Snapshot{}, err
		}
		return snapshot(state.Moment{State: past, Now: cmp.Or(then, past.Tip.Time)}), nil
	})
}

// locate returns a point's position, and its time if that is not the commit's.
func (s *Service) locate(ctx context.Context, head standing, at Point) (eventlog.Position, time.Time, error) {
	switch {
	case at.position != nil && *at.position > head.Position:
		return 0, time.Time{}, refusal.Field("at", fmt.Sprintf("The at field is past the end of the log, which is at position %d.", head.Position))
	case at.position != nil:
		return *at.position, time.Time{}, nil
	case at.time.IsZero() || at.time.After(head.now):
		return head.Position, head.now, nil
	}
	position, err := s.history.PositionAt(ctx, head.Position, at.time)
	return position, at.time.UTC(), err
}

func snapshot(m state.Moment) Snapshot {
	taken := Snapshot{Position: m.Tip.Position, Users: []Person{}, Settings: map[string]json.RawMessage{}, Access: []Access{}}
	if !m.Now.IsZero() {
		taken.Time = new(m.Now)
	}
	for _, user := range m.Users.All() {
		person := Person{ID: user.ID, Admin: user.Admin, Auditor: user.Auditor, Erased: user.Erased}
		if !user.Erased {
			person.Name, person.Email = new(user.Name), new(user.Email)
		}
		taken.Users = append(taken.Users, person)
	}
	for _, setting := range m.Settings.All() {
		taken.Settings[setting.Key] = setting.Value
	}
	for _, id := range m.Vault.IDs() {
		account, _ := m.Vault.Get(id)
		taken.Access = append(taken.Access, Access{id, account.Owner, append([]events.UserID{}, m.Recipients(id)...)})
	}
	return taken
}
