package history

import (
	"cmp"
	"context"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
)

// span is the events from first up to, but not including, end.
type span struct{ first, end number }

func (s span) within(other span) span { return span{max(s.first, other.first), min(s.end, other.end)} }

// span returns the events up to a position that a filter's times and cursor admit.
func (r reader) span(upTo eventlog.Position, f Filter) (span, error) {
	all, err := r.endOf(upTo)
	if err != nil {
		return span{}, err
	}
	timely := span{0, all}
	var sinceErr, untilErr error
	if !f.Since.IsZero() {
		timely.first, sinceErr = r.endAt(f.Since.Add(-time.Nanosecond))
	}
	if !f.Until.IsZero() {
		timely.end, untilErr = r.endAt(f.Until)
	}
	rest, err := r.beyond(f.After, f.Descending, upTo, all)
	return timely.within(rest), cmp.Or(sinceErr, untilErr, err)
}

// beyond returns which of all the events up to a position lie past a cursor.
func (r reader) beyond(cursor events.ID, descending bool, upTo eventlog.Position, all number) (span, error) {
	commit, err := span{}, error(nil)
	switch position := eventlog.Position(cursor.Position); {
	case cursor == events.ID{}:
		return span{0, all}, nil
	case position > upTo:
		commit = span{all, all}
	case position > 0:
		commit, err = r.commit(position)
	}
	n := commit.first + number(cursor.Index)
	if descending {
		return span{0, min(n, commit.end)}, err
	}
	return span{min(n+1, commit.end), all}, err
}

func (r reader) commit(position eventlog.Position) (s span, err error) {
	if position > 0 {
		err = r.one(`SELECT first, next FROM commits WHERE position = ?`, []any{position}, &s.first, &s.end)
	}
	return s, err
}

// endOf returns how many events there are up to a position.
func (r reader) endOf(position eventlog.Position) (number, error) {
	commit, err := r.commit(position)
	return commit.end, err
}

// endAt returns how many events there are up to a time.
func (r reader) endAt(t time.Time) (number, error) {
	_, end, err := r.lastCommitAt(t)
	return end, err
}

func (r reader) lastCommitAt(t time.Time) (position eventlog.Position, end number, err error) {
	const query = `SELECT position, next FROM commits WHERE time <= ? ORDER BY time DESC, position DESC LIMIT 1`
	err = r.each(query, []any{t.UnixMicro()}, []any{&position, &end}, func() error { return nil })
	return position, end, err
}

// PositionAt returns the last position, up to upTo, that is not later than t.
// It is 0 before the first commit.
func (x *Index) PositionAt(ctx context.Context, upTo eventlog.Position, t time.Time) (eventlog.Position, error) {
	return read(ctx, x, upTo, func(r reader) (eventlog.Position, error) {
		position, _, err := r.lastCommitAt(t)
		return min(position, upTo), err
	})
}
