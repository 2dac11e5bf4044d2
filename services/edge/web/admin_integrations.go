package web

import (
	"cmp"
	"errors"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/consumers"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/webhooks"
)

const integrationsPath = "/admin/integrations"

var integrationsPage = page[integrationsView]("admin/integrations.html")

type integrationsView struct {
	Webhooks  []webhookRow
	Consumers []consumers.Consumer
	// NoConsumers is why none can be created, if so.
	NoConsumers string
	// FreshWebhook and FreshConsumer have just been made, and hold their secrets.
	FreshWebhook              *webhooks.Created
	FreshConsumer             *consumers.Credentials
	WebhookForm, ConsumerForm form
}

type webhookRow struct {
	webhooks.Webhook
	Attempted, Retry moment
}

type integrationPages struct {
	*Site
	webhooks  *webhooks.Service
	consumers *consumers.Service
}

// IntegrationRoutes lets administrators manage who receives the feed.
func IntegrationRoutes(site *Site, hooks *webhooks.Service, readers *consumers.Service) route.Group {
	p := integrationPages{site, hooks, readers}
	const webhook, consumer = integrationsPath + "/webhooks", integrationsPath + "/consumers"
	return p.group(
		p.get("integrations", integrationsPath, route.Admin, func(v *visit) error { return p.show(v, integrationsView{}) }),
		p.post("webhooks.create", webhook, route.Admin, p.addWebhook),
		p.post("webhooks.ping", webhook+"/{webhook}/ping", route.Admin, p.ping),
		p.get("webhooks.delete", webhook+"/{webhook}/delete", route.Admin, p.askToRemoveWebhook),
		p.post("webhooks.delete.send", webhook+"/{webhook}/delete", route.Admin, p.removeWebhook),
		p.post("consumers.create", consumer, route.Admin, p.addConsumer),
		p.get("consumers.revoke", consumer+"/{consumer}/revoke", route.Admin, p.askToRevokeConsumer),
		p.post("consumers.revoke.send", consumer+"/{consumer}/revoke", route.Admin, p.revokeConsumer),
	)
}

func (p integrationPages) show(v *visit, view integrationsView) error {
	hooks, err := p.webhooks.List(v.Context(), v.Caller)
	if err != nil {
		return err
	}
	for _, hook := range hooks {
		view.Webhooks = append(view.Webhooks, webhookRow{hook, v.moment(hook.Last.At), v.moment(hook.Last.RetryAt)})
	}
	if view.Consumers, err = p.consumers.List(v.Context(), v.Caller); err != nil && !errors.Is(err, consumers.ErrExternalServer) {
		return err
	}
	if err := p.consumers.Available(); err != nil {
		view.NoConsumers = wordsOf(err)
	}
	return integrationsPage.showAs(v, max(view.WebhookForm.status(), view.ConsumerForm.status()), view)
}

func (p integrationPages) addWebhook(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	created, err := p.webhooks.Create(v.Context(), v.Caller, f.Text("url"), strings.Fields(strings.ReplaceAll(f.Text("types"), ",", " ")))
	if err != nil {
		return v.again(f, err, func(v *visit, f form) error { return p.show(v, integrationsView{WebhookForm: f}) })
	}
	return p.show(v, integrationsView{FreshWebhook: &created})
}

func webhookOf(v *visit) events.WebhookID { return route.ID[events.WebhookID](v.Request, "webhook") }

func (p integrationPages) ping(v *visit) error {
	result, err := p.webhooks.Ping(v.Context(), v.Caller, webhookOf(v))
	if result.Failure != "" {
		err = refusal.Newf(refusal.Rejected, "The test message was not delivered: %s.", result.Failure)
	}
	return v.finish(integrationsPath, "The endpoint accepted the test message.", err)
}

func (p integrationPages) askToRemoveWebhook(v *visit) error {
	hooks, err := p.webhooks.List(v.Context(), v.Caller)
	for _, hook := range hooks {
		if hook.ID == webhookOf(v) {
			return v.confirm(confirmation{
				Question: "Remove this webhook?", Button: "Remove webhook", Back: integrationsPath,
				Consequences: []string{hook.URL + " gets no more events, not even those still waiting for it."},
			})
		}
	}
	return cmp.Or(err, error(webhooks.ErrUnknown))
}

func (p integrationPages) removeWebhook(v *visit) error {
	return v.finish(integrationsPath, "The webhook is removed.", p.webhooks.Delete(v.Context(), v.Caller, webhookOf(v)))
}

func (p integrationPages) addConsumer(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	credentials, err := p.consumers.Create(v.Context(), v.Caller, f.Text("name"))
	if err != nil {
		return v.again(f, err, func(v *visit, f form) error { return p.show(v, integrationsView{ConsumerForm: f}) })
	}
	return p.show(v, integrationsView{FreshConsumer: &credentials})
}

func consumerOf(v *visit) events.ConsumerID {
	return route.ID[events.ConsumerID](v.Request, "consumer")
}

func (p integrationPages) askToRevokeConsumer(v *visit) error {
	all, err := p.consumers.List(v.Context(), v.Caller)
	for _, consumer := range all {
		if consumer.ID == consumerOf(v) {
			return v.confirm(confirmation{
				Question: "Revoke “" + consumer.Name + "”?", Button: "Revoke credentials", Back: integrationsPath,
				Consequences: []string{"It is disconnected at once, and its place in the feed is forgotten. This cannot be undone."},
			})
		}
	}
	return cmp.Or(err, error(consumers.ErrUnknown))
}

func (p integrationPages) revokeConsumer(v *visit) error {
	return v.finish(integrationsPath, "The credentials are revoked.", p.consumers.Revoke(v.Context(), v.Caller, consumerOf(v)))
}
