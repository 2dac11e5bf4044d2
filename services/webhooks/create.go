package webhooks

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/subscriberview"
	"github.com/twofold/twofold/services/writer"
)

// Limits on webhooks.
const (
	MaxWebhooks  = 20
	maxURLLength = 2048
)

const keySize = 32

// Create adds a webhook, whose details have been checked.
type Create struct{ events.WebhookDetails }

// Decide implements writer.Request.
func (c Create) Decide(m state.Moment) (Webhook, []events.Event, error) {
	if err := m.RequireAdmin(); err != nil {
		return Webhook{}, nil, err
	}
	if m.Subscribers.Webhooks.Count() >= MaxWebhooks {
		return Webhook{}, nil, refusal.Field("url", fmt.Sprintf("There are %d webhooks, which is the limit. Remove one first.", MaxWebhooks))
	}
	hook := subscriberview.Webhook{
		ID: m.Subscribers.Webhooks.NextID(), WebhookDetails: c.WebhookDetails,
		Created: subscriberview.Origin{At: m.Now, By: m.Caller.Actor},
	}
	return show(hook), []events.Event{events.WebhookCreated{Webhook: hook.ID, Sealed: events.Seal(c.WebhookDetails)}}, nil
}

// Created holds a webhook's signing secret, which cannot be shown again.
type Created struct {
	Webhook
	Secret string
}

// Create adds a webhook for the events that follow. Types may leave out
// "twofold."; none means all. Problems name the fields "url" and "types".
func (s *Service) Create(ctx context.Context, caller state.Caller, target string, types []string) (Created, error) {
	if err := s.state.Check(ctx, caller, state.Moment.RequireAdmin); err != nil {
		return Created{}, err
	}
	var problems refusal.Fields
	details := events.WebhookDetails{URL: strings.TrimSpace(target), Key: make([]byte, keySize)}
	if problem := s.urlProblem(details.URL); problem != "" {
		problems.Add("url", problem)
	}
	details.Types = parseTypes(types, &problems)
	if err := problems.Err(); err != nil {
		return Created{}, err
	}
	_, _ = rand.Read(details.Key) // never fails
	hook, err := writer.Answer(ctx, s.writer, caller, Create{details})
	if err != nil {
		return Created{}, err
	}
	return Created{hook, "whsec_" + base64.StdEncoding.EncodeToString(details.Key)}, nil
}

func (s *Service) urlProblem(target string) string {
	if len(target) > maxURLLength {
		return fmt.Sprintf("The URL may have at most %d characters.", maxURLLength)
	}
	switch err := s.client.CheckURL(target); {
	case errors.Is(err, outbound.ErrPrivateAddress):
		return "The address is private, local or reserved. " + privateRemedy
	case err != nil:
		return "The URL must begin with https:// or http:// and name a host."
	}
	return ""
}

const privateRemedy = "The operator can allow that with WEBHOOK_ALLOW_PRIVATE=true."

func parseTypes(names []string, problems *refusal.Fields) (types []events.Type) {
	for _, name := range names {
		if name = strings.TrimSpace(name); name == "" {
			continue
		}
		t := events.Type("twofold." + strings.TrimPrefix(name, "twofold."))
		if _, err := events.Lookup(t); err != nil {
			problems.Add("types", fmt.Sprintf("There is no event type %.60q. /asyncapi.yaml lists them all.", name))
			return nil
		}
		types = append(types, t)
	}
	slices.Sort(types)
	return slices.Compact(types)
}
