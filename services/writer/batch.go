package writer

import (
	"context"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/state"
)

// batch is a commit in the making.
type batch struct {
	header  eventlog.Header
	records [][]byte
	size    int
	// results has one entry for each job taken, in order.
	results []result
}

// compose decides jobs in order, and takes either one that changes state, whose
// effect the next must see, or a run of those that do not. Start-up replays every
// state commit, so other commands' activity is kept out of them.
func compose(ctx context.Context, s *state.State, keys *keyring.Keyring, now time.Time, waiting []*job) *batch {
	b := &batch{header: s.Tip.Next(now)}
	for _, j := range waiting {
		if !b.take(ctx, s, keys, j) || b.header.State {
			break
		}
	}
	return b
}

// take decides a job and adds its events. It reports false, having done
// nothing, if they must wait for the next commit.
func (b *batch) take(ctx context.Context, s *state.State, keys *keyring.Keyring, j *job) bool {
	decided, err := j.decide(s, b.header.Time)
	if err != nil {
		return b.note(result{err: err})
	}
	changes := count(decided, events.Activity) < len(decided)
	if changes && len(b.records) > 0 {
		return false
	}
	creations := count(decided, events.Creation)
	if lacking := creations - len(j.spareKeys); lacking > 0 {
		spare := keys.TakeSpare(lacking)
		if j.spareKeys = append(j.spareKeys, spare...); len(spare) < lacking {
			return b.note(result{keysNeeded: lacking - len(spare)})
		}
	}
	records, size, err := b.seal(ctx, keys, address(s, j, decided))
	switch {
	case err != nil:
		return b.note(result{err: err})
	case size > eventlog.MaxRecordBytes:
		return b.note(result{err: ErrTooLarge})
	case b.size+size > eventlog.MaxRecordBytes:
		return false
	}
	b.records, b.size = append(b.records, records...), b.size+size
	b.header.State = changes
	for _, event := range decided {
		if _, restored := event.(events.InstanceRestored); restored {
			b.header.Epoch = b.header.ID
		}
	}
	return b.note(result{keysUsed: creations})
}

func (b *batch) note(r result) bool {
	b.results = append(b.results, r)
	return true
}

func count(decided []events.Event, effect events.Effect) (n int) {
	for _, event := range decided {
		if events.EffectOf(event) == effect {
			n++
		}
	}
	return n
}

// address says under which keys each event and its client are sealed.
func address(s *state.State, j *job, decided []events.Event) []envelope.Contents {
	created := map[events.Subject]keyring.ID{}
	keyOf := func(subject events.Subject) keyring.ID {
		if id, isNew := created[subject]; isNew {
			return id
		}
		return s.Keys.Of(subject)
	}
	actor := j.actor(decided)
	contents := make([]envelope.Contents, len(decided))
	for i, event := range decided {
		if events.EffectOf(event) == events.Creation {
			created[event.Subject()] = j.spareKeys[len(created)]
		}
		contents[i] = envelope.Contents{Event: event, Actor: actor, Key: keyOf(event.Subject()), Client: j.caller.Client}
		// An address is the actor's. A stranger's is erased with the user at
		// whom they aimed, and otherwise is not kept.
		if user, isUser := actor.User(); isUser {
			contents[i].ClientKey = keyOf(user.Subject())
		} else if event.Subject().Kind == events.UserSubject {
			contents[i].ClientKey = contents[i].Key
		}
	}
	return contents
}

func (b *batch) seal(ctx context.Context, keys envelope.Keys, contents []envelope.Contents) (records [][]byte, size int, err error) {
	for i, c := range contents {
		record, err := envelope.Seal(ctx, keys, envelope.Slot{Commit: b.header.ID, Index: len(b.records) + i}, c)
		if err != nil {
			return nil, 0, err
		}
		records, size = append(records, record), size+len(record)+len(",")
	}
	return records, size, nil
}

// answer tells each job its result. If the state failed to fold the commit, a
// change is durable but cannot be promised to show.
func (b *batch) answer(taken []*job, position eventlog.Position, foldErr error) {
	for i, j := range taken {
		r := b.results[i]
		r.position = position
		if foldErr != nil && r.err == nil && r.keysNeeded == 0 {
			r.err = ErrOutcomeUnknown.Because(foldErr)
		}
		j.done <- r
	}
}
