package credentialview

import "github.com/twofold/twofold/events"

// Links holds the mailed links that are waiting to be used.
type Links struct{}

func (*Links) apply(events.Recorded) {}
