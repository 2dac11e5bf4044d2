package events

// Writes /asyncapi.yaml and docs/events.md, and adds new types and fields to the
// golden file that keeps them from being removed or changed.
//go:generate go test ../internal/eventspec -count=1 -update
