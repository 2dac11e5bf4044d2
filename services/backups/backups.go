// Package backups copies an instance as it is at one commit, while it serves.
package backups

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/iconview"
	"github.com/twofold/twofold/projections/state"
)

// maxRounds ends a backup although deletions keep coming. It is consistent
// after any round; it only holds more that has since been deleted.
const maxRounds = 10

// Pictures shows every living icon with its picture, unless that is lost.
type Pictures interface {
	Each(ctx context.Context, caller state.Caller, visit func(icon iconview.Icon, data []byte) error) error
}

// Service is safe for concurrent use.
type Service struct {
	log      *eventlog.Log
	keys     *keyring.Keyring
	state    *state.Store
	pictures Pictures
	logger   *slog.Logger
}

// New returns the service.
func New(log *eventlog.Log, keys *keyring.Keyring, store *state.Store, pictures Pictures, logger *slog.Logger) *Service {
	return &Service{log: log, keys: keys, state: store, pictures: pictures, logger: logger}
}

// Write gives the operator a backup, not yet encrypted. It holds every command
// answered before the call. If anything is deleted meanwhile it goes on to the
// new head, and leaves that key out. It records nothing, so that it works on a
// full disk.
func (s *Service) Write(ctx context.Context, caller state.Caller, out io.Writer) error {
	at, err := s.look(ctx, caller)
	if err != nil {
		return err
	}
	c := &copier{Service: s, caller: caller, out: backup.NewWriter(out, s.keys.Master(), at.keys.Root), saved: map[events.IconID]bool{}}
	for round := 1; ; round++ {
		if err := c.copyUpTo(ctx, at); err != nil {
			return err
		}
		now, err := s.look(ctx, caller)
		if err != nil {
			return err
		}
		if round == maxRounds || !at.lostKeysBy(now) {
			break
		}
		at = now
	}
	summary := backup.Summary{Link: c.tip.Link, Taken: at.time, LostIcons: len(c.unsaved(at))}
	if err := c.out.Finish(at.keys.Keys, summary); err != nil {
		return err
	}
	s.logger.Info("gave the operator a backup", "position", summary.Position)
	return nil
}

// snapshot is what lives at one commit.
type snapshot struct {
	position eventlog.Position
	time     time.Time
	keys     keyring.Set
	icons    []events.IconID
}

// look copies the keys while folding waits, so that none is retired under it.
func (s *Service) look(ctx context.Context, caller state.Caller) (snapshot, error) {
	ctx, _ = state.WithView(ctx) // to ask for the head afresh
	return state.Query(ctx, s.state, caller, func(m state.Moment) (snapshot, error) {
		if err := m.RequireOperator(); err != nil {
			return snapshot{}, err
		}
		at := snapshot{position: m.Tip.Position, time: m.Now, keys: s.keys.NewSet()}
		for subject, id := range m.Keys.Living() {
			key, err := s.keys.Get(ctx, id)
			if err != nil {
				return snapshot{}, fmt.Errorf("reading the key of %s: %w", subject, err)
			}
			at.keys.Keys[id] = key
		}
		for icon := range m.Icons.All() {
			at.icons = append(at.icons, icon.ID)
		}
		return at, nil
	})
}

func (s snapshot) lostKeysBy(later snapshot) bool {
	for id := range s.keys.Keys {
		if _, living := later.keys.Keys[id]; !living {
			return true
		}
	}
	return false
}
