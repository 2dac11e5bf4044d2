// Package settings is the commands and queries about the administrators'
// settings, and the features that follow from them.
package settings

import (
	"context"
	"encoding/json"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// ErrUnknownSetting means that no setting has that name.
var ErrUnknownSetting = refusal.New(refusal.NotFound, "There is no such setting.")

// IconMover moves the icons from one store to the other.
type IconMover interface {
	// Switch runs toggle, which sets storeIconsInDatabase to on, once that is safe.
	Switch(ctx context.Context, caller state.Caller, on bool, toggle writer.Command) error
}

// Service is safe for concurrent use.
type Service struct {
	writer *writer.Writer
	state  *state.Store
	icons  IconMover
}

// New returns the service.
func New(w *writer.Writer, store *state.Store, icons IconMover) *Service {
	return &Service{writer: w, state: store, icons: icons}
}

// All lists every setting to an administrator.
func (s *Service) All(ctx context.Context, caller state.Caller) ([]settingsview.Entry, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) ([]settingsview.Entry, error) {
		if err := m.RequireAdmin(); err != nil {
			return nil, err
		}
		return m.Settings.All(), nil
	})
}

// Get returns one setting to an administrator.
func (s *Service) Get(ctx context.Context, caller state.Caller, name string) (settingsview.Entry, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (settingsview.Entry, error) {
		if err := m.RequireAdmin(); err != nil {
			return settingsview.Entry{}, err
		}
		entry, exists := m.Settings.Get(name)
		if !exists {
			return entry, ErrUnknownSetting
		}
		return entry, nil
	})
}

// Put stores a setting, and returns it as stored.
func (s *Service) Put(ctx context.Context, caller state.Caller, name string, value json.RawMessage) (settingsview.Entry, error) {
	change, err := parse(name, value)
	if err != nil {
		return settingsview.Entry{}, err
	}
	return change.Entry, s.run(ctx, caller, change, change.command)
}

// Add is Put for a setting that has not been given a value before.
func (s *Service) Add(ctx context.Context, caller state.Caller, name string, value json.RawMessage) (settingsview.Entry, error) {
	change, err := parse(name, value)
	if err != nil {
		return settingsview.Entry{}, err
	}
	return change.Entry, s.run(ctx, caller, change, firstValue{name, change.command})
}

func (s *Service) run(ctx context.Context, caller state.Caller, change change, command writer.Command) error {
	if toggle, is := change.command.(ToggleSetting); is && toggle.Setting == settingsview.StoreIconsInDatabase {
		return s.icons.Switch(ctx, caller, toggle.Enabled, command)
	}
	return s.writer.Run(ctx, caller, command)
}

// Remove deletes a custom setting, or clears a registration filter.
func (s *Service) Remove(ctx context.Context, caller state.Caller, name string) error {
	return s.writer.Run(ctx, caller, RemoveSetting{name})
}
