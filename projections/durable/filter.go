package durable

import (
	"bytes"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
)

// filter picks a consumer's events out of commits.
type filter struct {
	types []events.Type
	// names are the types without the beginning that they all share, which
	// would slow the search.
	names [][]byte
}

func newFilter(types []events.Type) filter {
	f := filter{types: types}
	for _, t := range types {
		f.names = append(f.names, bytes.TrimPrefix([]byte(t), []byte("twofold.")))
	}
	return f
}

// pick returns a commit's wanted events from an ID on. A commit whose bytes name
// no wanted type is not decoded, so a flood of other events costs little.
func (f filter) pick(key eventlog.MACKey, stored eventlog.Stored, from events.ID) ([]envelope.Envelope, error) {
	named := func(name []byte) bool { return bytes.Contains(stored.Bytes, name) }
	if len(f.types) > 0 && !slices.ContainsFunc(f.names, named) {
		return nil, nil
	}
	commit, err := key.Open(stored)
	if err != nil {
		return nil, err
	}
	all, err := envelope.All(commit)
	return slices.DeleteFunc(all, func(e envelope.Envelope) bool {
		return e.ID.Compare(from) < 0 || (len(f.types) > 0 && !slices.Contains(f.types, e.Record.Type))
	}), err
}
