package eventlog_test

import (
	"errors"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/memlog"
)

var key = eventlog.MACKey("a key for tests")

// chain encodes a commit for each letter: s for state, a for activity.
func chain(t *testing.T, kinds string) (drafts []eventlog.Draft) {
	t.Helper()
	var tip eventlog.Tip
	for _, kind := range kinds {
		header := tip.Next(time.Now())
		header.State = kind == 's'
		draft, err := key.Encode(header, [][]byte{[]byte(`{"type":"t","actor":"system","data":{}}`)})
		must(t, err)
		commit, err := key.Open(eventlog.Stored{Position: draft.Position, Bytes: draft.Bytes})
		must(t, err)
		if drafted := eventlog.Drafted(header, draft); !reflect.DeepEqual(drafted, commit) {
			t.Fatalf("the writer's own commit is %+v, and read back it is %+v", drafted, commit)
		}
		drafts, tip = append(drafts, draft), commit.Tip()
	}
	return drafts
}

// holding opens a log whose store holds these drafts, wherever they belong.
func holding(t *testing.T, drafts ...eventlog.Draft) *eventlog.Log {
	t.Helper()
	store := memlog.New()
	for i, draft := range drafts {
		draft.Position = eventlog.Position(i + 1)
		must(t, store.Append(t.Context(), draft))
	}
	return open(t, store)
}

func open(t *testing.T, backend eventlog.Backend) *eventlog.Log {
	t.Helper()
	log, err := eventlog.Open(t.Context(), backend, eventlog.Options{Key: key})
	must(t, err)
	return log
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func skip(eventlog.Commit) error { return nil }

func expectDamageAt(t *testing.T, want eventlog.Position, err error) {
	t.Helper()
	if damage, ok := errors.AsType[*eventlog.DamageError](err); !ok || damage.Position != want {
		t.Fatalf("got %v, want damage at %d", err, want)
	}
}

func TestEveryAlteredByteIsFound(t *testing.T) {
	drafts := chain(t, "sas")
	for i := range drafts[1].Bytes {
		altered := slices.Clone(drafts)
		altered[1].Bytes = slices.Clone(drafts[1].Bytes)
		altered[1].Bytes[i] ^= 1
		_, err := holding(t, altered...).Walk(t.Context(), 3, skip)
		expectDamageAt(t, 2, err)
	}
}

func TestACommitFromAnotherHistoryIsFound(t *testing.T) {
	ours, theirs := chain(t, "sss"), chain(t, "sss")
	log := holding(t, ours[0], ours[1], theirs[2])
	_, err := log.Walk(t.Context(), 3, skip)
	expectDamageAt(t, 2, err)
	_, err = log.WalkState(t.Context(), 3, skip)
	expectDamageAt(t, 2, err)
}

func TestWalkStateVisitsOnlyStateAndEndsAtTheSameTip(t *testing.T) {
	log := holding(t, chain(t, "asaassa")...)
	for last, want := range []int{0, 0, 1, 1, 1, 2, 3, 3} {
		visited := 0
		tip, err := log.WalkState(t.Context(), eventlog.Position(last), func(eventlog.Commit) error { visited++; return nil })
		must(t, err)
		whole, err := log.Walk(t.Context(), eventlog.Position(last), skip)
		must(t, err)
		if visited != want || tip != whole {
			t.Errorf("up to %d: visited %d, want %d; the tip is %v, want %v", last, visited, want, tip, whole)
		}
	}
}

func TestAStateCommitPassedOffAsActivityIsFound(t *testing.T) {
	for _, kinds := range []string{"sss", "ssa", "ss"} {
		drafts := chain(t, kinds)
		drafts[1].State = false
		_, err := holding(t, drafts...).WalkState(t.Context(), eventlog.Position(len(kinds)), skip)
		expectDamageAt(t, 2, err)
	}
}

func TestTimeNeverGoesBack(t *testing.T) {
	tip := eventlog.Tip{Time: time.Now().UTC()}
	if next := tip.Next(tip.Time.Add(-time.Hour)); !next.Time.Equal(tip.Time) {
		t.Errorf("after %v comes %v", tip.Time, next.Time)
	}
}

func TestANewerFormatAsksForAnUpgrade(t *testing.T) {
	header := eventlog.Tip{}.Next(time.Now())
	header.Format++
	draft, err := key.Encode(header, nil)
	must(t, err)
	_, err = holding(t, draft).Commit(t.Context(), 1)
	if _, newer := errors.AsType[*eventlog.NewerError](err); !newer {
		t.Errorf("got %v", err)
	}
}

func TestFollowGivesOldAndNewCommitsOnceEach(t *testing.T) {
	drafts := chain(t, "ssaasa")
	log := holding(t, drafts[:3]...)
	var seen []eventlog.Position
	done := errors.New("done")
	err := log.Follow(t.Context(), 1, func(batch []eventlog.Stored) error {
		for _, stored := range batch {
			seen = append(seen, stored.Position)
		}
		if int(log.Known()) == len(drafts) {
			return done
		}
		return log.Append(t.Context(), drafts[log.Known()])
	})
	if !errors.Is(err, done) || !slices.Equal(seen, []eventlog.Position{2, 3, 4, 5, 6}) {
		t.Errorf("followed %v (%v)", seen, err)
	}
}

func TestTheWitnessNoticesALogThatWasCutOrReplaced(t *testing.T) {
	drafts := chain(t, "sss")
	witness, err := eventlog.OpenWitness(filepath.Join(t.TempDir(), "head"))
	must(t, err)
	defer func() { must(t, witness.Close()) }()
	must(t, witness.Confirm(t.Context(), holding(t)))
	tip, err := holding(t, drafts...).TipAt(t.Context(), 2)
	must(t, err)
	must(t, witness.Note(tip.Link))

	must(t, witness.Confirm(t.Context(), holding(t, drafts...)))
	for name, log := range map[string]*eventlog.Log{"cut": holding(t, drafts[0]), "replaced": holding(t, chain(t, "sss")...)} {
		if _, noticed := errors.AsType[*eventlog.ShortenedError](witness.Confirm(t.Context(), log)); !noticed {
			t.Errorf("a log that was %s passes", name)
		}
	}
}
