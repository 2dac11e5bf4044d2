// Package subscriberview is the read model of the services that receive the feed.
package subscriberview

import "github.com/twofold/twofold/events"

// Subscribers is the read model. The zero value is ready to use.
type Subscribers struct{}

// Apply folds one event.
func (*Subscribers) Apply(events.Recorded) {}
