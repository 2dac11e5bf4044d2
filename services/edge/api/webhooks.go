package api

import (
	"encoding/json"
	"net/http"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/webhooks"
)

type webhooksAPI struct{ webhooks *webhooks.Service }

// WebhookRoutes lets administrators manage webhooks.
func WebhookRoutes(service *webhooks.Service) route.Group {
	a := webhooksAPI{service}
	const all = v1 + "/webhooks"
	return group(
		route.Route{Name: "webhooks.list", Method: "GET", Path: all, Access: route.Admin, Handle: a.list},
		route.Route{Name: "webhooks.create", Method: "POST", Path: all, Access: route.Admin, Handle: a.create},
		route.Route{Name: "webhooks.delete", Method: "DELETE", Path: all + "/{webhook}", Access: route.Admin, Handle: a.delete},
		route.Route{Name: "webhooks.ping", Method: "POST", Path: all + "/{webhook}/ping", Access: route.Admin, Handle: a.ping},
	)
}

type webhookView struct {
	ID         events.WebhookID `json:"id"`
	URL        string           `json:"url"`
	Types      []events.Type    `json:"types"`
	CreatedAt  string           `json:"created_at"`
	CreatedBy  events.Actor     `json:"created_by"`
	LastResult *webhookAttempt  `json:"last_result"`
	Secret     string           `json:"secret,omitempty"`
}

type webhookOutcome struct {
	Delivered bool    `json:"delivered"`
	Error     *string `json:"error"`
}

type webhookAttempt struct {
	webhookOutcome
	Event    events.ID `json:"event"`
	At       string    `json:"at"`
	Failures int       `json:"failures"`
	RetryAt  *string   `json:"retry_at"`
}

func viewWebhookOutcome(failure string) webhookOutcome {
	return webhookOutcome{Delivered: failure == "", Error: orNull(failure)}
}

func viewWebhook(hook webhooks.Webhook) webhookView {
	view := webhookView{ID: hook.ID, URL: hook.URL, Types: append([]events.Type{}, hook.Types...), CreatedAt: iso(hook.Created.At), CreatedBy: hook.Created.By}
	if last := hook.Last; !last.At.IsZero() {
		view.LastResult = &webhookAttempt{webhookOutcome: viewWebhookOutcome(last.Cause), Event: last.Event, At: iso(last.At), Failures: last.Failures}
		if last.Failures > 0 {
			view.LastResult.RetryAt = new(iso(last.RetryAt))
		}
	}
	return view
}

func (a webhooksAPI) list(w http.ResponseWriter, r *route.Request) error {
	hooks, err := a.webhooks.List(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(hooks, viewWebhook))
}

func (a webhooksAPI) create(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	in.require("url")
	url, types := in.text("url"), optional(in, "types", "a list of event types", webhookTypes)
	if err := in.err(); err != nil {
		return err
	}
	created, err := a.webhooks.Create(r.Context(), r.Caller, url, valueOr(types, nil))
	if err != nil {
		return err
	}
	view := viewWebhook(created.Webhook)
	view.Secret = created.Secret
	return respond(w, http.StatusCreated, view)
}

// webhookTypes reads a list, or one text with commas.
func webhookTypes(value json.RawMessage) (types []string, ok bool) {
	var text string
	if json.Unmarshal(value, &text) == nil {
		return strings.Split(text, ","), true
	}
	err := json.Unmarshal(value, &types)
	return types, err == nil
}

func (a webhooksAPI) delete(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.webhooks.Delete(r.Context(), r.Caller, route.ID[events.WebhookID](r, "webhook")))
}

func (a webhooksAPI) ping(w http.ResponseWriter, r *route.Request) error {
	result, err := a.webhooks.Ping(r.Context(), r.Caller, route.ID[events.WebhookID](r, "webhook"))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewWebhookOutcome(result.Failure))
}
