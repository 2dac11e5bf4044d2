// Package state joins the in-memory read models that commands decide on. They
// are folded together, a commit at a time, so a decision or a query sees one
// moment. Rules that span several of them are methods here.
package state

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/iconview"
	"github.com/twofold/twofold/projections/keyview"
	"github.com/twofold/twofold/projections/migrationview"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/subscriberview"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/projections/vaultview"
)

// State is the fold of every state event up to a tip of the log.
type State struct {
	Tip         eventlog.Tip
	Users       userview.Users
	Settings    settingsview.Settings
	Credentials credentialview.Credentials
	Vault       vaultview.Vault
	Icons       iconview.Icons
	Subscribers subscriberview.Subscribers
	Migration   migrationview.Migration
	Keys        keyview.Keys

	policy *preferences.Policy
}

// New returns the state of an empty log.
func New(policy *preferences.Policy) *State { return &State{policy: policy} }

// Change is a state event, opened, with the ID of the key that sealed it.
type Change struct {
	events.Recorded
	Key keyring.ID
}

// Changes opens the state events of a commit.
func Changes(ctx context.Context, keys envelope.Keys, commit eventlog.Commit) (changes []Change, err error) {
	if !commit.State {
		return nil, nil
	}
	envelopes, err := envelope.All(commit)
	if err != nil {
		return nil, err
	}
	for _, sealed := range envelopes {
		if sealed.Effect == events.Activity {
			continue
		}
		var change Change
		if change.Recorded, err = sealed.Open(ctx, keys); err != nil {
			return nil, err
		}
		if sealed.Record.Sealed != nil {
			change.Key = keyring.ID(sealed.Record.Sealed.Key)
		}
		changes = append(changes, change)
	}
	return changes, nil
}

// Apply folds changes into every read model, and returns the keys of the
// subjects that they ended.
func (s *State) Apply(changes ...Change) (retired []keyring.ID) {
	for _, change := range changes {
		if events.EffectOf(change.Event) == events.Creation {
			s.Keys.Assign(change.Event.Subject(), change.Key)
		}
		retired = append(retired, s.Keys.Retire(s.fold(change.Recorded))...)
	}
	return retired
}

// Preferences returns a user's preferences as they take effect.
func (s *State) Preferences(user userview.User) preferences.Set { return s.policy.For(user.Saved) }
