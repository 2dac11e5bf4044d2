// Package metrics is what Prometheus can scrape. Labels are names from the
// source code and status codes, never anything that a caller sent.
package metrics

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const namespace = "twofold"

// durations run from a quick fsync to the longest wait for the log.
var durations = []float64{.0005, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10}

// Registry holds one node's metrics. It is safe for concurrent use.
type Registry struct {
	registry *prometheus.Registry
	factory  promauto.Factory

	requests    *prometheus.CounterVec
	requestTime *prometheus.HistogramVec
	events      []eventCounter
}

// New returns a registry with the metrics of the process and of requests.
func New() *Registry {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	r := &Registry{registry: registry, factory: promauto.With(registry)}
	r.requests = r.factory.NewCounterVec(prometheus.CounterOpts{
		Namespace: namespace, Name: "requests_total", Help: "Requests answered, by route and status.",
	}, []string{"route", "status"})
	r.requestTime = r.factory.NewHistogramVec(prometheus.HistogramOpts{
		Namespace: namespace, Name: "request_duration_seconds", Help: "Time to answer a request.", Buckets: durations,
	}, []string{"route"})
	return r
}

// Answered counts a request.
func (r *Registry) Answered(route string, status int, took time.Duration) {
	r.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
	r.requestTime.WithLabelValues(route).Observe(took.Seconds())
}

// Labels tell apart the metrics that share a name.
type Labels = prometheus.Labels

// Gauge adds a value that is read at each scrape.
func (r *Registry) Gauge(name, help string, labels Labels, read func() float64) {
	r.factory.NewGaugeFunc(prometheus.GaugeOpts{Namespace: namespace, Name: name, Help: help, ConstLabels: labels}, read)
}

// Handler serves /metrics, and nothing else.
func (r *Registry) Handler() http.Handler {
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", promhttp.HandlerFor(r.registry, promhttp.HandlerOpts{}))
	return routes
}
