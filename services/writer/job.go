package writer

import (
	"fmt"
	"runtime/debug"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/state"
)

// patience is how long a command may wait for its turn.
const patience = 10 * time.Second

// job is a command on its way through the loop.
type job struct {
	caller    state.Caller
	command   Command
	spareKeys []keyring.ID
	abandoned <-chan struct{}

	deadline time.Time
	// current means that the head was checked after the job arrived.
	current bool
	done    chan result
}

type result struct {
	err      error
	position eventlog.Position
	// keysNeeded is how many more spare keys the job must come back with.
	keysNeeded  int
	keysUsed    int
	retiredKeys bool
}

func (j *job) reset() {
	j.deadline, j.current, j.done = time.Now().Add(patience), false, make(chan result, 1)
}

func (j *job) overdue(now time.Time) bool {
	select {
	case <-j.abandoned:
		return true
	default:
		return now.After(j.deadline)
	}
}

// decide keeps a faulty command from taking the loop down with it.
func (j *job) decide(s *state.State, now time.Time) (decided []events.Event, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			decided, err = nil, fmt.Errorf("a command panicked: %v\n%s", cause, debug.Stack())
		}
	}()
	moment, err := s.At(now, j.caller)
	if err != nil {
		return nil, err
	}
	return j.command.Decide(moment)
}

// actor names an anonymous caller as the user whom they have just proved to be.
func (j *job) actor(decided []events.Event) events.Actor {
	for _, event := range decided {
		if entrance, is := event.(events.Entrance); is && j.caller.Actor == events.Anonymous {
			return entrance.Entrant().Actor()
		}
	}
	return j.caller.Actor
}

func failAll(jobs []*job, err error) {
	for _, j := range jobs {
		j.done <- result{err: err}
	}
}
