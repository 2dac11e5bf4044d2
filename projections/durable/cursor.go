package durable

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/state"
)

// floorName is the cursor below which no consumer starts.
const floorName = ""

// Status is a consumer's latest attempt. It is zero before the first.
type Status struct {
	Event events.ID `json:"event"`
	At    time.Time `json:"at"`
	// Failures is how often in a row Event has failed, or 0 once it is delivered.
	Failures int `json:"failures"`
	// Cause and RetryAt are set while it fails.
	Cause   string    `json:"cause,omitempty"`
	RetryAt time.Time `json:"retry_at,omitzero"`
}

// cursor is a consumer's place, and the lease of the node that serves it.
type cursor struct {
	// Next is the first event not yet dealt with. It counts only within Epoch,
	// since a restore uses positions again.
	Next   events.ID         `json:"next"`
	Epoch  eventlog.CommitID `json:"epoch"`
	Status Status            `json:"status"`

	Holder string `json:"holder,omitempty"`
	// Beat rises with every write, which is how others see that Holder lives.
	Beat uint64 `json:"beat"`
}

func openCursors(ctx context.Context, store *ephemeral.Store) (*ephemeral.Bucket[cursor], error) {
	return ephemeral.Open[cursor](ctx, store, "cursors", 0)
}

func firstAfter(position eventlog.Position) events.ID {
	return events.ID{Position: uint64(position) + 1}
}

func atHead(ctx context.Context, log *eventlog.Log) (cursor, error) {
	head, err := log.Head(ctx)
	if err != nil {
		return cursor{}, err
	}
	tip, err := log.TipAt(ctx, head)
	return cursor{Next: firstAfter(head), Epoch: tip.Epoch}, err
}

// SkipToHead keeps every consumer, opened yet or not, from what the log holds
// now. It is for a migration, and takes effect when consumers next start.
func SkipToHead(ctx context.Context, store *ephemeral.Store, log *eventlog.Log) error {
	cursors, err := openCursors(ctx, store)
	if err != nil {
		return err
	}
	floor, err := atHead(ctx, log)
	if err != nil {
		return err
	}
	return cursors.Put(ctx, floorName, floor)
}

func (c *Consumers) startAtHead(ctx context.Context, name string) error {
	entry, err := c.cursors.Get(ctx, name)
	if err != nil || entry.Found {
		return err
	}
	head, err := atHead(ctx, c.log)
	if err != nil {
		return err
	}
	if err := c.cursors.Replace(ctx, entry, head); !errors.Is(err, ephemeral.ErrChanged) {
		return err
	}
	return nil // another node was first
}

// resume moves a stored cursor to where its consumer must go on.
func (c *Consumers) resume(ctx context.Context, stored cursor, from events.ID) (cursor, error) {
	floor, err := c.cursors.Get(ctx, floorName)
	if err != nil {
		return stored, err
	}
	return state.Query(ctx, c.state, state.System, func(m state.Moment) (cursor, error) {
		restored := m.Subscribers.Restored
		starts := []events.ID{{Position: 1}, from, restored}
		for _, place := range []cursor{stored, floor.Value} {
			if restored == (events.ID{}) || place.Epoch == m.Tip.Epoch {
				starts = append(starts, place.Next)
			}
		}
		stored.Next, stored.Epoch = slices.MaxFunc(starts, events.ID.Compare), m.Tip.Epoch
		return stored, nil
	})
}
