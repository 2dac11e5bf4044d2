package history

import (
	"context"
	"database/sql"
	"encoding/json"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
)

// Filter selects a page of events.
type Filter struct {
	// After is where the previous page ended. The zero ID is the start.
	After events.ID
	Limit int
}

// Events returns a page of the events up to a position, oldest first.
func (x *Index) Events(ctx context.Context, upTo eventlog.Position, filter Filter) (page []envelope.Envelope, err error) {
	err = x.each(ctx, upTo, func(rows *sql.Rows) error {
		sealed, err := scanEvent(rows)
		page = append(page, sealed)
		return err
	}, `SELECT id, time, commit_id, epoch, record FROM events WHERE id > ? AND id < ? ORDER BY id LIMIT ?`,
		rowID(filter.After), rowID(events.ID{Position: uint64(upTo) + 1}), filter.Limit)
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
