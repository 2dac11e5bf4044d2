package app

import (
	"context"
	"log/slog"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/projections/durable"
	"github.com/twofold/twofold/services/consumers"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/webhooks"
)

var feedModule = fx.Options(
	fx.Provide(durable.New, webhooks.New, consumers.New),
	routes(api.WebhookRoutes, api.ConsumerRoutes, api.DescriptionRoutes),
	tasks(deliverWebhooks, maintainConsumers),
	fx.Invoke(admitConsumers),
)

func deliverWebhooks(service *webhooks.Service) task { return service.Run }

func maintainConsumers(service *consumers.Service, clock clockwork.Clock, log *slog.Logger) task {
	return func(ctx context.Context) error { return service.Maintain(ctx, clock, log) }
}

func admitConsumers(lifecycle fx.Lifecycle, d doors, service *consumers.Service) {
	if d.network != nil {
		lifecycle.Append(fx.StartHook(service.Listen))
	}
}
