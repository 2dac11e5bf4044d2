package consumers_test

import (
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/consumers"
)

func TestDecisions(t *testing.T) {
	create := decidetest.Asking(consumers.Create{Name: "Sync", Hash: []byte("hash")}, nil)
	created := func(id events.ConsumerID) events.Event {
		return events.ConsumerCreated{Consumer: id, Sealed: events.Seal(events.ConsumerDetails{Name: "Sync", Hash: []byte("hash")})}
	}
	team := decidetest.Team().And(created(1), events.AuditorToggled{User: decidetest.Bo, Enabled: true})

	t.Run("an auditor neither creates nor revokes one", func(t *testing.T) {
		team.When(decidetest.Bo, create).ThenFails(t, state.ErrNotAdmin)
		team.When(decidetest.Bo, consumers.Revoke{ID: 1}).ThenFails(t, state.ErrNotAdmin)
	})
	t.Run("an ID is never used again", func(t *testing.T) {
		team.And(events.ConsumerRevoked{Consumer: 1}).When(decidetest.Ada, create).Then(t, created(2))
	})
	t.Run("their number is limited", func(t *testing.T) {
		full := decidetest.Team()
		for id := range events.ConsumerID(consumers.MaxConsumers) {
			full = full.And(created(id + 1))
		}
		full.When(decidetest.Ada, create).ThenRefuses(t, "name")
	})
}
