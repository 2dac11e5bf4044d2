package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"net"
	"net/http"
	"time"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/metrics"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/workers"
	"github.com/twofold/twofold/services/edge"
	"github.com/twofold/twofold/services/notices"
	"github.com/twofold/twofold/services/webhooks"
)

// serveMetrics opens its port only in a server.
func serveMetrics(lifecycle fx.Lifecycle, cfg config.Config, d doors, storage *Storage, router *edge.Router, log *slog.Logger, failed failure) {
	address := cfg.Operations.MetricsListen
	if address == "" || d.network == nil {
		return
	}
	router.Measure(storage.Metrics)
	server := &http.Server{Handler: storage.Metrics.Handler(), ErrorLog: edge.Silence(), ReadTimeout: scrapeTimeout, WriteTimeout: scrapeTimeout}
	lifecycle.Append(fx.StartStopHook(func(ctx context.Context) error {
		listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
		if err != nil {
			return fmt.Errorf("cannot serve metrics: %w; stop whatever is using that address, or choose another with METRICS_LISTEN", err)
		}
		log.Info("serving metrics", "url", "http://"+listener.Addr().String()+"/metrics")
		go func() {
			if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
				failed.report(fmt.Errorf("serving metrics: %w", err))
			}
		}()
		return nil
	}, server.Close))
}

const scrapeTimeout = 30 * time.Second

func measureSpine(storage *Storage, projections *workers.Workers, version Version) {
	m := storage.Metrics
	m.Gauge("build_info", "Always 1.", metrics.Labels{"version": string(version)}, func() float64 { return 1 })
	m.Gauge("log_position", "The latest commit that this node has heard of.", nil, func() float64 { return float64(storage.Log.Known()) })
	for i, status := range projections.Statuses() {
		labels := metrics.Labels{"projection": status.Name}
		m.Gauge("projection_lag", "Commits that a projection has yet to fold.", labels, func() float64 {
			return float64(projections.Statuses()[i].Lag)
		})
		m.Gauge("projection_stuck", "1 while a projection fails to fold.", labels, func() float64 {
			if projections.Statuses()[i].Fault != nil {
				return 1
			}
			return 0
		})
	}
}

const deliveryTimeout = 2 * time.Second

// measureDeliveries has gauges of what all nodes share, so each reports the same.
func measureDeliveries(storage *Storage, letters *notices.Service, hooks *webhooks.Service) {
	m := storage.Metrics
	m.CountEvents("mail_failures_total", "Emails that failed for the first time, or were given up.", events.MailFailed{}.Type())
	m.Gauge("mail_waiting", "Emails that are still to be sent.", nil, askAtScrape(letters.Health, func(h notices.Health) int { return h.Waiting }))
	m.Gauge("webhook_failures", "Attempts that have failed in a row, summed over the webhooks.", nil, askAtScrape(hooks.List, func(all []webhooks.Webhook) (sum int) {
		for _, hook := range all {
			sum += hook.Last.Failures
		}
		return sum
	}))
}

// askAtScrape makes a gauge of a query. It is NaN while the store is out of reach.
func askAtScrape[T any](query func(context.Context, state.Caller) (T, error), count func(T) int) func() float64 {
	return func() float64 {
		ctx, cancel := context.WithTimeout(context.Background(), deliveryTimeout)
		defer cancel()
		answer, err := query(ctx, state.System)
		if err != nil {
			return math.NaN()
		}
		return float64(count(answer))
	}
}
