// Package migration takes over a 2FAuth installation. It first turns the whole
// installation into a [Plan], without touching the target, and then records that
// plan's events in an empty instance.
package migration

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
)

// ErrNobody means that the installation has no user who could be read.
var ErrNobody = errors.New("the 2FAuth database has no users, so there is nothing to migrate")

// Site is what a plan must know of the instance that it is for.
type Site struct {
	Preferences *preferences.Policy
	// PasskeyHost is the WebAuthn relying party's ID.
	PasskeyHost string
}

// Plan is a migration that is ready to be recorded. It holds every secret of the
// installation.
type Plan struct {
	// Report says what would move. No codes have been compared yet.
	Report Report

	source   *twofauth.Installation
	events   []events.Event
	pictures map[events.IconID][]byte
	// digest is the same whenever the same installation is planned again.
	digest []byte
}

// planner folds each event as it plans it, so that later steps can ask the read
// models about earlier ones.
type planner struct {
	*Plan
	site Site
	m    state.Moment
}

// Prepare plans the migration of an installation. Whatever cannot move is in the
// plan's report.
func Prepare(source *twofauth.Installation, site Site) (*Plan, error) {
	if len(source.Users) == 0 {
		return nil, ErrNobody
	}
	p := &planner{
		Plan: &Plan{Report: newReport(source), source: source, pictures: map[events.IconID][]byte{}},
		site: site,
		m:    state.Moment{State: state.New(site.Preferences), Caller: state.Operator},
	}
	p.planSettings()
	p.planUsers()
	if err := p.planVaults(); err != nil {
		return nil, err
	}
	p.planShares()
	p.planArrangement()
	p.planIdentities()
	p.planTokens()
	p.planPreferences()
	p.planPasskeys()
	if err := p.seal(); err != nil {
		return nil, err
	}
	return p.Plan, nil
}

func (p *planner) add(planned ...events.Event) {
	for _, event := range planned {
		p.m.Apply(state.Change{Recorded: events.Recorded{Event: event}})
	}
	p.events = append(p.events, planned...)
}

// seal makes sure that every event can be recorded, and sums them up.
func (p *Plan) seal() error {
	sum := sha256.New()
	for _, event := range p.events {
		if icon, is := event.(events.IconStored); is {
			icon.Private = events.IconFile{Hash: icon.Private.Hash} // its name and key are random
			event = icon
		}
		public, private, err := events.Marshal(event)
		if err != nil {
			return fmt.Errorf("encoding %s of %s: %w", event.Type(), event.Subject(), err)
		}
		if recordSize(public, private) > eventlog.MaxRecordBytes {
			return fmt.Errorf("%s holds a text of more than the 1 MiB that can be recorded at once; shorten it in 2FAuth", event.Subject())
		}
		sum.Write(fmt.Appendln(nil, event.Type(), string(public), string(private)))
	}
	p.digest = sum.Sum(nil)
	return nil
}

// recordSize is at least what an event takes up in a commit.
func recordSize(public, private []byte) int {
	const framing = 700
	return framing + len(public) + base64.StdEncoding.EncodedLen(len(private))
}

// finish is the closing event. Rows that were left behind or deleted keep their IDs too.
func (p *Plan) finish() events.MigrationFinished {
	last := p.source.LastIDs
	return events.MigrationFinished{LastUser: last.User, LastAccount: last.Account, LastGroup: last.Group, Sealed: events.Seal(p.source.OAuthPublicKey)}
}
