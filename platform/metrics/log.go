package metrics

import (
	"context"
	"errors"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/twofold/twofold/platform/eventlog"
)

// measuredLog is a store whose appends are timed and counted.
type measuredLog struct {
	eventlog.Backend
	registry            *Registry
	took                prometheus.Histogram
	conflicts, failures prometheus.Counter
}

// Measure returns the same store, with its appends measured.
func (r *Registry) Measure(backend eventlog.Backend) eventlog.Backend {
	return &measuredLog{
		Backend: backend, registry: r,
		took: r.factory.NewHistogram(prometheus.HistogramOpts{
			Namespace: namespace, Name: "append_duration_seconds", Help: "Time to store a commit durably.", Buckets: durations,
		}),
		conflicts: r.factory.NewCounter(prometheus.CounterOpts{
			Namespace: namespace, Name: "append_conflicts_total", Help: "Appends that found their position taken.",
		}),
		failures: r.factory.NewCounter(prometheus.CounterOpts{
			Namespace: namespace, Name: "append_failures_total", Help: "Appends that the store refused or did not answer.",
		}),
	}
}

func (m *measuredLog) Append(ctx context.Context, draft eventlog.Draft) error {
	began := time.Now()
	err := m.Backend.Append(ctx, draft)
	switch {
	case err == nil:
		m.took.Observe(time.Since(began).Seconds())
		m.registry.countEvents(draft.Bytes)
	case errors.Is(err, eventlog.ErrConflict):
		m.conflicts.Inc()
	default:
		m.failures.Inc()
	}
	return err
}
