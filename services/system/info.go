package system

import (
	"context"
	"runtime"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/state"
)

// Info describes the node that answers. It holds no secret.
type Info struct {
	Time time.Time
	// Environment is the version, the platform and the configuration, in the
	// order in which to show them.
	Environment []Fact
	Backend     string
	Position    eventlog.Position
	Projections []Projection
}

// Projection is how one read model is doing.
type Projection struct {
	Name     string
	Position eventlog.Position
	// Lag is how many commits it is behind.
	Lag uint64
	// Stuck means that it is failing. The server's log says why.
	Stuck bool
}

// Info describes this node to an administrator.
func (s *Service) Info(ctx context.Context, caller state.Caller) (Info, error) {
	info, err := state.Query(ctx, s.needs.State, caller, func(m state.Moment) (Info, error) {
		return Info{Time: m.Now, Backend: s.needs.Backend, Position: m.Tip.Position}, m.RequireAdmin()
	})
	if err != nil {
		return Info{}, err
	}
	info.Environment = append([]Fact{
		{"Version", s.needs.Version},
		{"Go version", runtime.Version()},
		{"Operating system", runtime.GOOS + "/" + runtime.GOARCH},
	}, s.needs.Environment...)
	for _, status := range s.needs.Workers.Statuses() {
		info.Projections = append(info.Projections, Projection{Name: status.Name, Position: status.Position, Lag: status.Lag, Stuck: status.Fault != nil})
	}
	return info, nil
}
