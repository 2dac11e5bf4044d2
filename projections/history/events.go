package history

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
)

// ErrNoEvent means that the log holds no event with that ID.
var ErrNoEvent = refusal.New(refusal.NotFound, "There is no such event.")

// Events returns a page of the events up to a position.
func (x *Index) Events(ctx context.Context, upTo eventlog.Position, filter Filter) ([]envelope.Envelope, error) {
	where, args := "id < ?", []any{rowID(events.ID{Position: uint64(upTo) + 1})}
	and := func(applies bool, condition string, values ...any) {
		if applies {
			where, args = where+" AND "+condition, append(args, values...)
		}
	}
	const named = "id IN (SELECT event FROM mentions WHERE subject = ?)"
	types, err := json.Marshal(filter.Types)
	if err != nil {
		return nil, err
	}
	and(len(filter.Types) > 0, "type IN (SELECT value FROM json_each(?))", string(types))
	and(filter.Actor != "", "actor = ?", string(filter.Actor))
	and(filter.User != 0, named, filter.User.Subject().String())
	and(filter.Person != 0, "(actor = ? OR "+named+")", string(filter.Person.Actor()), filter.Person.Subject().String())
	and(filter.Account != 0, named, filter.Account.Subject().String())
	and(!filter.Since.IsZero(), "time >= ?", filter.Since.UnixMicro())
	and(!filter.Until.IsZero(), "time <= ?", filter.Until.UnixMicro())
	and(!filter.Descending, "id > ?", rowID(filter.After))
	and(filter.Descending && filter.After != events.ID{}, "id < ?", rowID(filter.After))
	where += " ORDER BY id"
	if filter.Descending {
		where += " DESC"
	}
	return x.selectEvents(ctx, upTo, where+" LIMIT ?", append(args, cmp.Or(filter.Limit, -1))...)
}

// Event returns one event, or [ErrNoEvent]. It waits for the index to reach it.
func (x *Index) Event(ctx context.Context, id events.ID) (envelope.Envelope, error) {
	found, err := x.selectEvents(ctx, eventlog.Position(id.Position), "id = ?", rowID(id))
	if err != nil || len(found) == 0 {
		return envelope.Envelope{}, cmp.Or(err, error(ErrNoEvent))
	}
	return found[0], nil
}

func (x *Index) selectEvents(ctx context.Context, atLeast eventlog.Position, where string, args ...any) (page []envelope.Envelope, err error) {
	err = x.each(ctx, atLeast, func(rows *sql.Rows) error {
		sealed, err := scanEvent(rows)
		page = append(page, sealed)
		return err
	}, `SELECT id, time, commit_id, epoch, record FROM events WHERE `+where, args...)
	return page, err
}

func scanEvent(rows *sql.Rows) (sealed envelope.Envelope, err error) {
	var id, micros int64
	var commitID, epoch, record []byte
	if err := rows.Scan(&id, &micros, &commitID, &epoch, &record); err != nil {
		return sealed, err
	}
	sealed.ID = eventID(id)
	sealed.Header.Position, sealed.Header.Time = eventlog.Position(sealed.ID.Position), time.UnixMicro(micros).UTC()
	copy(sealed.Header.ID[:], commitID)
	copy(sealed.Header.Epoch[:], epoch)
	if err := json.Unmarshal(record, &sealed.Record); err != nil {
		return sealed, err
	}
	definition, err := events.Lookup(sealed.Record.Type)
	sealed.Effect = definition.Effect
	return sealed, err
}
