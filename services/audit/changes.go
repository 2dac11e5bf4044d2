package audit

import (
	"cmp"
	"context"
	"maps"
	"reflect"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
)

// Change is one thing that differs between two moments. Then is nil for what
// did not exist yet, and Now for what no longer does.
type Change[T any] struct{ Then, Now *T }

// Changes is how the present differs from a snapshot. Each list is in order of
// ID or name.
type Changes struct {
	Users    []Change[Person]
	Settings []Change[settingsview.Entry]
	Access   []Change[Access]
}

// ChangesSince compares a snapshot with the present, for an administrator or
// auditor.
func (s *Service) ChangesSince(ctx context.Context, caller state.Caller, then Snapshot) (Changes, error) {
	now, err := state.Query(ctx, s.state, caller, func(m state.Moment) (Snapshot, error) {
		if err := m.RequireAuditor(); err != nil {
			return Snapshot{}, err
		}
		return snapshot(m), nil
	})
	if err != nil {
		return Changes{}, err
	}
	return Changes{
		Users:    differences(then.Users, now.Users, func(p Person) events.UserID { return p.ID }),
		Settings: differences(then.entries(), now.entries(), func(e settingsview.Entry) string { return e.Key }),
		Access:   differences(then.Access, now.Access, func(a Access) events.AccountID { return a.Account }),
	}, nil
}

func (s Snapshot) entries() (entries []settingsview.Entry) {
	for key, value := range s.Settings {
		entries = append(entries, settingsview.Entry{Key: key, Value: value})
	}
	return entries
}

func differences[T any, Key cmp.Ordered](then, now []T, key func(T) Key) (changes []Change[T]) {
	pairs := map[Key]Change[T]{}
	for i, item := range then {
		pairs[key(item)] = Change[T]{Then: &then[i]}
	}
	for i, item := range now {
		pairs[key(item)] = Change[T]{Then: pairs[key(item)].Then, Now: &now[i]}
	}
	for _, k := range slices.Sorted(maps.Keys(pairs)) {
		if pair := pairs[k]; !reflect.DeepEqual(pair.Then, pair.Now) {
			changes = append(changes, pair)
		}
	}
	return changes
}
