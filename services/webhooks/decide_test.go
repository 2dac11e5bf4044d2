package webhooks_test

import (
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/webhooks"
)

func TestDecisions(t *testing.T) {
	details := events.WebhookDetails{URL: "https://example.org/hook", Key: []byte("key")}
	create := decidetest.Asking(webhooks.Create{WebhookDetails: details}, nil)
	created := func(id events.WebhookID) events.Event {
		return events.WebhookCreated{Webhook: id, Sealed: events.Seal(details)}
	}
	team := decidetest.Team().And(created(1), events.AuditorToggled{User: decidetest.Bo, Enabled: true})

	t.Run("an auditor neither adds nor removes one", func(t *testing.T) {
		team.When(decidetest.Bo, create).ThenFails(t, state.ErrNotAdmin)
		team.When(decidetest.Bo, webhooks.Delete{ID: 1}).ThenFails(t, state.ErrNotAdmin)
	})
	t.Run("an ID is never used again", func(t *testing.T) {
		team.And(events.WebhookDeleted{Webhook: 1}).When(decidetest.Ada, create).Then(t, created(2))
	})
	t.Run("their number is limited", func(t *testing.T) {
		full := decidetest.Team()
		for id := range events.WebhookID(webhooks.MaxWebhooks) {
			full = full.And(created(id + 1))
		}
		full.When(decidetest.Ada, create).ThenRefuses(t, "url")
	})
}
