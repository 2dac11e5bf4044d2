package metrics

import (
	"bytes"
	"fmt"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/twofold/twofold/events"
)

// eventCounter finds a type in a commit's bytes, which hold no free text.
type eventCounter struct {
	field []byte
	count prometheus.Counter
}

// CountEvents adds a counter of the events of one type that this node records.
// It must be called before the first append.
func (r *Registry) CountEvents(name, help string, of events.Type) {
	r.events = append(r.events, eventCounter{
		field: fmt.Appendf(nil, `"type":%q`, of),
		count: r.factory.NewCounter(prometheus.CounterOpts{Namespace: namespace, Name: name, Help: help}),
	})
}

func (r *Registry) countEvents(commit []byte) {
	for _, counter := range r.events {
		counter.count.Add(float64(bytes.Count(commit, counter.field)))
	}
}
