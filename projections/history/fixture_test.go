package history

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/memlog"
)

// fixture is a log in memory, its index, and all that was written to it.
type fixture struct {
	testing.TB
	*Index
	tip     eventlog.Tip
	written []events.Recorded
}

var dawn = time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)

func newFixture(t testing.TB) *fixture {
	log, err := eventlog.Open(t.Context(), memlog.New(), eventlog.Options{Key: eventlog.MACKey("key")})
	if err != nil {
		t.Fatal(err)
	}
	f := &fixture{TB: t, Index: New(filepath.Join(t.TempDir(), "history.db"), log)}
	t.Cleanup(func() { f.must(f.Close()) })
	f.resume()
	return f
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

// resume does as the worker does at start-up.
func (f *fixture) resume() (after eventlog.Position) {
	f.Helper()
	after, err := f.Resume(f.Context())
	f.must(err)
	f.catchUp()
	return after
}

func (f *fixture) catchUp() {
	f.Helper()
	var commits []eventlog.Stored
	f.must(f.log.ReadAll(f.Context(), f.Progress().Get()+1, f.tip.Position, func(stored eventlog.Stored) error {
		commits = append(commits, stored)
		return nil
	}))
	for batch := range slices.Chunk(commits, 40) {
		f.must(f.Fold(f.Context(), batch))
	}
}

// commit appends deeds without indexing them. Two commits share each minute.
func (f *fixture) commit(deeds ...events.Recorded) eventlog.Stored {
	f.Helper()
	header := f.tip.Next(dawn.Add(time.Duration(f.tip.Position/2) * time.Minute))
	var records [][]byte
	for i, deed := range deeds {
		data, _, err := events.Marshal(deed.Event)
		f.must(err)
		client := &eventlog.Box{Key: strings.Repeat("K", 26), Ciphertext: make([]byte, 120)}
		record, err := json.Marshal(eventlog.Record{Type: deed.Event.Type(), Actor: deed.Actor, Data: data, Client: client})
		f.must(err)
		deed.ID, deed.Time = events.ID{Position: uint64(header.Position), Index: i}, header.Time
		records, f.written = append(records, record), append(f.written, deed)
	}
	draft, err := f.log.Key().Encode(header, records)
	f.must(err)
	f.must(f.log.Append(f.Context(), draft))
	stored := eventlog.Stored{Position: header.Position, Bytes: draft.Bytes}
	commit, err := eventlog.Parse(stored)
	f.must(err)
	f.tip = commit.Tip()
	return stored
}

func by(user events.UserID, event events.Event) events.Recorded {
	return events.Recorded{Actor: user.Actor(), Event: event}
}

func (f *fixture) page(filter Filter) []envelope.Envelope {
	f.Helper()
	found, err := f.Events(f.Context(), f.tip.Position, filter)
	f.must(err)
	return found
}

func (f *fixture) ids(filter Filter) (ids []events.ID) {
	f.Helper()
	for _, sealed := range f.page(filter) {
		ids = append(ids, sealed.ID)
	}
	return ids
}
