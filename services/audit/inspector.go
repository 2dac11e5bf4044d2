package audit

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/state"
)

const (
	inspectionInterval = 24 * time.Hour
	// A reader waits this long for a check, which is enough for a small log.
	inspectionPatience = time.Second
)

// Inspection is the latest check of the whole log, as [Verify] makes it.
type Inspection struct {
	// Verification is how far the log was found sound. It is zero after a fault.
	Verification
	// At is when the check ended. It is zero until the first one has.
	At time.Time
	// Fault says what is wrong with the log, if anything.
	Fault string
	// Running means that a newer check is under way.
	Running bool
	// Head is the end of the log now.
	Head eventlog.Position
}

// Inspector checks the whole log once a day, and when someone asks.
type Inspector struct {
	audit   *Service
	witness *eventlog.Witness
	logger  *slog.Logger
	wanted  chan struct{}

	mu     sync.Mutex
	latest Inspection
	ended  chan struct{} // set while a check is wanted or under way
}

// NewInspector returns an inspector, which checks nothing until it is run.
func NewInspector(audit *Service, witness *eventlog.Witness, logger *slog.Logger) *Inspector {
	return &Inspector{audit: audit, witness: witness, logger: logger, wanted: make(chan struct{}, 1)}
}

// Latest tells an administrator or auditor how far the log has been verified,
// and when. It starts a check if there has been none since the node started.
func (i *Inspector) Latest(ctx context.Context, caller state.Caller) (Inspection, error) {
	return i.report(ctx, caller, false)
}

// Inspect is Latest, but always starts a check unless one is under way.
func (i *Inspector) Inspect(ctx context.Context, caller state.Caller) (Inspection, error) {
	return i.report(ctx, caller, true)
}

func (i *Inspector) report(ctx context.Context, caller state.Caller, anew bool) (Inspection, error) {
	head, err := i.audit.admit(ctx, caller)
	if err != nil {
		return Inspection{}, err
	}
	if ended := i.want(anew); ended != nil {
		select {
		case <-ended:
		case <-time.After(inspectionPatience):
		case <-ctx.Done():
		}
	}
	i.mu.Lock()
	defer i.mu.Unlock()
	latest := i.latest
	latest.Running, latest.Head = i.ended != nil, max(head.Position, latest.Position)
	return latest, nil
}

// want starts a check if one is due, and then returns what tells of its end.
func (i *Inspector) want(anew bool) <-chan struct{} {
	i.mu.Lock()
	defer i.mu.Unlock()
	if i.ended != nil || (!anew && !i.latest.At.IsZero()) {
		return nil
	}
	i.ended = make(chan struct{})
	i.wanted <- struct{}{}
	return i.ended
}

// Run makes the checks until ctx ends.
func (i *Inspector) Run(ctx context.Context) error {
	daily := i.audit.clock.NewTicker(inspectionInterval)
	defer daily.Stop()
	for {
		select {
		case <-daily.Chan():
			i.want(true)
		case <-i.wanted:
			i.inspect(ctx)
		case <-ctx.Done():
			return nil
		}
	}
}

func (i *Inspector) inspect(ctx context.Context) {
	found, err := Verify(ctx, i.audit.log, i.audit.keys, i.witness)
	_, shortened := errors.AsType[*eventlog.ShortenedError](err)
	i.mu.Lock()
	defer i.mu.Unlock()
	switch {
	case err == nil:
		i.latest = Inspection{Verification: found, At: i.audit.clock.Now()}
	case shortened || eventlog.Unreadable(err):
		i.latest = Inspection{Fault: err.Error(), At: i.audit.clock.Now()}
		i.logger.Error("the log failed its check", "cause", err)
	case ctx.Err() == nil:
		i.logger.Warn("the log could not be checked", "cause", err)
	}
	close(i.ended)
	i.ended = nil
}
