package state

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/keyring"
)

// Keyless lists the subjects that are living at the head of the log although
// their key is gone. There are none unless the store has lost something.
func (s *Store) Keyless(ctx context.Context) (keyless []events.Subject, err error) {
	s.Read(func(state *State) {
		for subject, id := range state.Keys.Living() {
			if _, failure := s.keys.Get(ctx, id); errors.Is(failure, keyring.ErrErased) {
				keyless = append(keyless, subject)
			} else if failure != nil {
				err = failure
				return
			}
		}
	})
	if err != nil || len(keyless) == 0 {
		return nil, err
	}
	// Another node may have deleted them since the state was folded.
	return Query(ctx, s, System, func(m Moment) ([]events.Subject, error) {
		keyless = slices.DeleteFunc(keyless, func(subject events.Subject) bool { return m.Keys.Of(subject) == "" })
		slices.SortFunc(keyless, func(a, b events.Subject) int { return strings.Compare(a.String(), b.String()) })
		return keyless, nil
	})
}
