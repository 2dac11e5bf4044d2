package history

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
)

// Count returns how many events a filter admits in each of the periods that
// start at the given times, which ascend. The last period has no end. The
// filter's Viewer is not supported, because counting reads no event.
func (x *Index) Count(ctx context.Context, upTo eventlog.Position, filter Filter, starts []time.Time) ([]int, error) {
	if filter.Viewer != 0 {
		return nil, errors.New("history cannot be counted for a member")
	}
	counts := make([]int, len(starts))
	_, err := read(ctx, x, upTo, func(r reader) (_ struct{}, err error) {
		clear(counts)
		firsts := make([]number, len(starts))
		for i, start := range starts {
			if firsts[i], err = r.endAt(start.Add(-time.Nanosecond)); err != nil {
				return struct{}{}, err
			}
		}
		period := -1
		filter.Descending = false
		return struct{}{}, r.search(upTo, filter, func(block number, found *offsets) (bool, error) {
			for _, n := range found.numbers(block) {
				for period+1 < len(firsts) && firsts[period+1] <= n {
					period++
				}
				if period >= 0 {
					counts[period]++
				}
			}
			return true, nil
		})
	})
	return counts, err
}

// Tally is how many events name an account, and the time of the last.
type Tally struct {
	Count int
	Last  time.Time
}

// Tally counts, for each of some accounts, the events by an actor and of some
// types that name it. Those that none names are left out.
func (x *Index) Tally(ctx context.Context, upTo eventlog.Position, actor events.Actor, types []events.Type, accounts []events.AccountID) (map[events.AccountID]Tally, error) {
	terms := make([]term, len(accounts))
	for i, account := range accounts {
		terms[i] = termOf(namesAccount, account)
	}
	return read(ctx, x, upTo, func(r reader) (map[events.AccountID]Tally, error) {
		counts, last := map[term]int{}, map[term]number{}
		err := r.search(upTo, Filter{Actor: actor, Types: types}, func(block number, found *offsets) (bool, error) {
			return true, r.postings(block, terms, func(t term, p posting) {
				for i := range p.len() {
					if offset := p.at(i); found.has(offset) {
						counts[t]++
						last[t] = block*blockSize + offset
					}
				}
			})
		})
		if err != nil {
			return nil, err
		}
		times, err := r.times(slices.Compact(slices.Sorted(maps.Values(last))))
		tallies := map[events.AccountID]Tally{}
		for i, t := range terms {
			if counts[t] > 0 {
				tallies[accounts[i]] = Tally{Count: counts[t], Last: times[last[t]]}
			}
		}
		return tallies, err
	})
}

// times returns when each of some events happened. They are given in order.
func (r reader) times(numbers []number) (map[number]time.Time, error) {
	times := map[number]time.Time{}
	for batch := range slices.Chunk(numbers, maxFetch) {
		fetched, err := r.fetch(batch)
		if err != nil {
			return nil, err
		}
		for i, sealed := range fetched {
			times[batch[i]] = sealed.Header.Time
		}
	}
	return times, nil
}
