package history

import (
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
)

func execute(statement string) func(*fixture) {
	return func(f *fixture) {
		db, err := sql.Open("sqlite", f.path)
		f.must(err)
		_, err = db.ExecContext(f.Context(), statement)
		f.must(errors.Join(err, db.Close()))
	}
}

func rewrite(change func([]byte) []byte) func(*fixture) {
	return func(f *fixture) {
		execute(`PRAGMA wal_checkpoint(TRUNCATE)`)(f)
		content, err := os.ReadFile(f.path)
		f.must(err)
		f.must(os.WriteFile(f.path, change(content), 0o600))
		if f.db != nil {
			f.db.SetMaxIdleConns(0) // or cached pages would hide it
		}
	}
}

var damages = map[string]func(*fixture){
	"deleted":   func(f *fixture) { f.must(os.Remove(f.path)) },
	"emptied":   rewrite(func([]byte) []byte { return nil }),
	"truncated": rewrite(func(content []byte) []byte { return content[:len(content)/2] }),
	"noise":     rewrite(func(content []byte) []byte { return bytes.Repeat([]byte("noise"), len(content)/5) }),
	"a page zeroed": rewrite(func(content []byte) []byte {
		clear(content[len(content)-4096:])
		return content
	}),
	"an actor changed": rewrite(func(content []byte) []byte { return bytes.ReplaceAll(content, []byte("user/1"), []byte("user/9")) }),
	"a row lost":       execute(`DELETE FROM events WHERE number = 7`),
	"a table lost":     execute(`DROP TABLE commits`),
}

func TestADamagedIndexRebuildsItself(t *testing.T) {
	t.Parallel()
	for name, damage := range damages {
		for _, finder := range []string{"start-up", "a query"} {
			t.Run(name+", found by "+finder, func(t *testing.T) {
				t.Parallel()
				f := newFixture(t)
				for user := range events.UserID(100) {
					f.commit(by(1, events.UserPromoted{User: user + 1}))
				}
				f.catchUp()
				want := f.page(Filter{})
				if finder == "start-up" {
					f.must(f.close())
					damage(f)
					f.resume()
				} else {
					damage(f)
				}
				if got := f.page(Filter{}); len(got) != 100 || !reflect.DeepEqual(got, want) {
					t.Fatalf("found %d events that differ from the %d before", len(got), len(want))
				}
				// The worker knows nothing of a repair, and goes on from where it was.
				f.must(f.Fold(t.Context(), []eventlog.Stored{f.commit(by(1, events.UserDemoted{User: 2}))}))
				if got := f.ids(Filter{User: 2}); len(got) != 2 {
					t.Errorf("found %v about user 2, want two events", got)
				}
			})
		}
	}
}

func TestADamagedPostingIsNotBelieved(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.commit(by(1, events.UserPromoted{User: 2}))
	for len(f.written) <= blockSize {
		f.commit(slices.Repeat([]events.Recorded{by(1, events.UserVisited{User: 1})}, 2048)...)
	}
	f.catchUp()
	execute(fmt.Sprintf(`UPDATE postings SET offsets = x'050000000000' WHERE key = %d`, postingKey(0, termOf(namesUser, events.UserID(2)))))(f)
	if _, err := f.Events(t.Context(), f.tip.Position, Filter{User: 2}); errors.Is(err, ErrBehind) {
		f.must(f.Progress().Await(t.Context(), f.tip.Position)) // on a slow machine
	}
	if got := f.ids(Filter{User: 2}); !slices.Equal(got, []events.ID{{Position: 1}}) {
		t.Errorf("found %v about user 2, want the first event", got)
	}
}

func TestAFoldNoticesADeletedFile(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.commit(by(1, events.UserPromoted{User: 2}))
	f.catchUp()
	f.must(os.Remove(f.path))
	if err := f.Fold(t.Context(), []eventlog.Stored{f.commit(by(1, events.UserDemoted{User: 2}))}); err == nil {
		t.Fatal("a commit was indexed into a deleted file")
	}
	if after := f.resume(); after != 0 || len(f.ids(Filter{})) != 2 {
		t.Errorf("resumed after %d with %v, want both events indexed anew", after, f.ids(Filter{}))
	}
}
