// Package subscriberview is the read model of the services that receive the feed.
package subscriberview

import "github.com/twofold/twofold/events"

// Subscribers is the read model. The zero value is ready to use.
type Subscribers struct {
	// Restored is the latest instance.restored event, or the zero ID.
	Restored events.ID
}

// Apply folds one event.
func (s *Subscribers) Apply(r events.Recorded) {
	if _, is := r.Event.(events.InstanceRestored); is {
		s.Restored = r.ID
	}
}
