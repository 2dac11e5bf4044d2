// Package iconview is the read model of icons.
package iconview

import "github.com/twofold/twofold/events"

// Icons is the read model. The zero value is ready to use.
type Icons struct{}

// Apply folds one event.
func (*Icons) Apply(events.Recorded) {}
