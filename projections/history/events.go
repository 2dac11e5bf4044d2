package history

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"math"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
)

// ErrNoEvent means that the log holds no event with that ID.
var ErrNoEvent = refusal.New(refusal.NotFound, "There is no such event.")

// Rows are fetched in batches of at least and at most this many.
const minFetch, maxFetch = 16, 1024

// Events returns a page of the events up to a position.
func (x *Index) Events(ctx context.Context, upTo eventlog.Position, filter Filter) ([]envelope.Envelope, error) {
	limit := cmp.Or(filter.Limit, math.MaxInt)
	return read(ctx, x, upTo, func(r reader) (page []envelope.Envelope, err error) {
		err = r.search(upTo, filter, func(block number, found *offsets) (bool, error) {
			numbers := found.numbers(block)
			if filter.Descending {
				slices.Reverse(numbers)
			}
			for batch := range slices.Chunk(numbers, min(max(limit-len(page), minFetch), maxFetch)) {
				admitted, err := r.admitted(batch, filter)
				if page = append(page, admitted...); err != nil || len(page) >= limit {
					return false, err
				}
			}
			return true, nil
		})
		return page[:min(len(page), limit)], err
	})
}

// admitted fetches events, and keeps those that the filter really admits.
func (r reader) admitted(numbers []number, filter Filter) (kept []envelope.Envelope, err error) {
	fetched, err := r.fetch(numbers)
	if err != nil {
		return nil, err
	}
	if filter.Descending {
		slices.Reverse(fetched)
	}
	for _, sealed := range fetched {
		recorded, err := sealed.Public()
		if err != nil {
			return nil, err
		}
		if filter.Viewer != 0 {
			var visible bool
			if recorded.Event, visible = r.narrow(recorded, filter.Viewer); !visible {
				continue
			}
			if sealed.Record.Data, err = json.Marshal(recorded.Event); err != nil {
				return nil, err
			}
		}
		if filter.admits(recorded) {
			kept = append(kept, sealed)
		}
	}
	return kept, nil
}

// Event returns one event, or [ErrNoEvent]. It waits for the index to reach it.
func (x *Index) Event(ctx context.Context, id events.ID) (envelope.Envelope, error) {
	found, err := read(ctx, x, eventlog.Position(id.Position), func(r reader) ([]envelope.Envelope, error) {
		commit, err := r.commit(eventlog.Position(id.Position))
		if n := commit.first + number(id.Index); err == nil && n < commit.end {
			return r.fetch([]number{n})
		}
		return nil, err
	})
	if err != nil || len(found) == 0 {
		return envelope.Envelope{}, cmp.Or(err, error(ErrNoEvent))
	}
	return found[0], nil
}

// fetch returns events that must exist, oldest first.
func (r reader) fetch(numbers []number) ([]envelope.Envelope, error) {
	fetched := make([]envelope.Envelope, 0, len(numbers))
	err := r.events(`number IN (SELECT value FROM json_each(?))`, []any{list(numbers)}, func(sealed envelope.Envelope) error {
		fetched = append(fetched, sealed)
		return nil
	})
	if err == nil && len(fetched) != len(numbers) {
		return nil, errDamaged
	}
	return fetched, err
}

func (r reader) events(where string, args []any, visit func(envelope.Envelope) error) error {
	var n int64
	var blob sql.RawBytes
	return r.each(`SELECT number, row FROM events WHERE `+where+` ORDER BY number`, args, []any{&n, &blob}, func() error {
		sealed, err := decodeRow(number(n), blob)
		if err != nil {
			return err
		}
		return visit(sealed)
	})
}
