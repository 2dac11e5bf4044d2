package history

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
)

// fact is what the test knows of an event, apart from the index.
type fact struct {
	user     events.UserID
	accounts []events.AccountID
}

func randomHistory(f *fixture, random *rand.Rand, count int) (facts []fact) {
	for len(f.written) < count {
		deeds := make([]events.Recorded, 1+random.IntN(60))
		for i := range deeds {
			user, account := events.UserID(1+random.IntN(9)), events.AccountID(1+random.IntN(30))
			actor, known := events.UserID(1+random.IntN(9)), fact{user: user}
			switch random.IntN(4) {
			case 0:
				deeds[i] = by(actor, events.UserPromoted{User: user})
			case 1:
				deeds[i] = events.Recorded{Actor: events.Anonymous, Event: events.SignInFailed{User: user}}
			case 2:
				known.accounts = []events.AccountID{account}
				deeds[i] = by(actor, events.ShareGranted{Account: account, Users: []events.UserID{user}})
			default:
				known = fact{accounts: []events.AccountID{account, account/2 + 1}}
				deeds[i] = by(actor, events.CodeRevealed{Accounts: known.accounts})
			}
			facts = append(facts, known)
		}
		f.commit(deeds...)
	}
	return facts
}

func randomFilter(f *fixture, random *rand.Rand) (filter Filter) {
	some := func() events.Recorded { return f.written[random.IntN(len(f.written))] }
	for _, set := range []func(){
		func() { filter.Types = []events.Type{some().Event.Type(), some().Event.Type()} },
		func() { filter.Actor = some().Actor },
		func() { filter.User = events.UserID(1 + random.IntN(10)) },
		func() { filter.Person = events.UserID(1 + random.IntN(10)) },
		func() { filter.Account = events.AccountID(1 + random.IntN(31)) },
		func() { filter.Since = some().Time.Add(time.Duration(random.IntN(3) - 1)) },
		func() { filter.Until = some().Time.Add(time.Duration(random.IntN(3) - 1)) },
		func() { filter.After = events.ID{Position: some().ID.Position + 2, Index: random.IntN(70)} },
		func() { filter.Descending = true },
	} {
		if random.IntN(3) == 0 {
			set()
		}
	}
	filter.Limit = 1 + random.IntN(60)
	return filter
}

func scan(written []events.Recorded, facts []fact, f Filter) (ids []events.ID) {
	for i, r := range written {
		side := r.ID.Compare(f.After)
		switch {
		case f.After != events.ID{} && (side == 0 || (side > 0) == f.Descending):
		case r.Time.Before(f.Since), !f.Until.IsZero() && r.Time.After(f.Until):
		case f.Types != nil && !slices.Contains(f.Types, r.Event.Type()):
		case f.Actor != "" && r.Actor != f.Actor:
		case f.User != 0 && facts[i].user != f.User:
		case f.Account != 0 && !slices.Contains(facts[i].accounts, f.Account):
		case f.Person != 0 && facts[i].user != f.Person && r.Actor != f.Person.Actor():
		default:
			ids = append(ids, r.ID)
		}
	}
	if f.Descending {
		slices.Reverse(ids)
	}
	return ids
}

func TestQueriesAgreeWithAScanOfEveryEvent(t *testing.T) {
	t.Parallel()
	f, random := newFixture(t), rand.New(rand.NewPCG(1, 2))
	facts := randomHistory(f, random, blockSize+2000) // one block in the file, one in memory
	f.catchUp()
	agree := func(rounds int) {
		for range rounds {
			filter := randomFilter(f, random)
			want := scan(f.written, facts, filter)
			if got := f.ids(filter); !slices.Equal(got, want[:min(len(want), filter.Limit)]) {
				t.Fatalf("%+v found %v, want the first of %v", filter, got, want[:min(len(want), 70)])
			}
			counts, err := f.Count(t.Context(), f.tip.Position, Filter{Person: filter.Person, Types: filter.Types}, []time.Time{dawn.Add(time.Hour), dawn.Add(2 * time.Hour)})
			later := scan(f.written, facts, Filter{Person: filter.Person, Types: filter.Types, Since: dawn.Add(2 * time.Hour)})
			both := scan(f.written, facts, Filter{Person: filter.Person, Types: filter.Types, Since: dawn.Add(time.Hour)})
			if want := []int{len(both) - len(later), len(later)}; err != nil || !slices.Equal(counts, want) {
				t.Fatalf("%+v counted %v (%v), want %v", filter, counts, err, want)
			}
		}
	}
	agree(150)
	if after := f.resume(); after != f.tip.Position {
		t.Fatalf("a sound index resumed after %d, want %d", after, f.tip.Position)
	}
	agree(50)

	reveals := Filter{Actor: "user/3", Types: []events.Type{events.CodeRevealed{}.Type()}, Account: 7}
	want := scan(f.written, facts, reveals)
	last, err := f.Event(t.Context(), want[len(want)-1])
	f.must(err)
	tallies, err := f.Tally(t.Context(), f.tip.Position, reveals.Actor, reveals.Types, []events.AccountID{7, 99})
	if wanted := map[events.AccountID]Tally{7: {len(want), last.Header.Time}}; err != nil || !maps.Equal(tallies, wanted) {
		t.Errorf("tallied %v (%v), want %v", tallies, err, wanted)
	}
}

func TestAPageEndsAtThePositionAskedFor(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.commit(by(1, events.UserPromoted{User: 2}))
	f.commit(by(1, events.UserDemoted{User: 2}))
	f.catchUp()
	for _, filter := range []Filter{{}, {Descending: true}, {Until: dawn.AddDate(1, 0, 0)}} {
		if found, err := f.Events(t.Context(), 1, filter); err != nil || len(found) != 1 || found[0].ID.Position != 1 {
			t.Errorf("%+v found %v (%v), want the first event alone", filter, found, err)
		}
	}
	if _, err := f.Event(t.Context(), events.ID{Position: 1, Index: 1}); !errors.Is(err, ErrNoEvent) {
		t.Errorf("an index past its commit gave %v, want ErrNoEvent", err)
	}
}

func TestAViewerLearnsOnlyTheirOwnPart(t *testing.T) {
	t.Parallel()
	const ada, bo, cy, di = 1, 2, 3, 4
	f := newFixture(t)
	f.commit(by(ada, events.AccountCreated{Account: 1, Owner: ada}), by(bo, events.AccountCreated{Account: 2, Owner: bo}))
	f.commit(by(ada, events.ShareGranted{Account: 1, Users: []events.UserID{cy, di}}))
	f.commit(by(cy, events.CodeRevealed{Accounts: []events.AccountID{1, 2}}))
	f.catchUp()
	sees := func(filter Filter, want ...string) {
		t.Helper()
		var got []string
		for _, sealed := range f.page(filter) {
			got = append(got, string(sealed.Record.Data))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v shows %v, want %v", filter, got, want)
		}
	}
	reveals := []events.Type{events.CodeRevealed{}.Type()}
	sees(Filter{Viewer: bo}, `{"account":2,"owner":2}`, `{"accounts":[2]}`)
	sees(Filter{Viewer: bo, Account: 1})
	sees(Filter{Viewer: cy}, `{"account":1,"users":[3]}`, `{"accounts":[1,2]}`)
	sees(Filter{Viewer: cy, User: di})

	f.commit(by(ada, events.AccountTransferred{Account: 1, From: ada, To: di}))
	f.catchUp()
	for range 2 {
		sees(Filter{Viewer: ada, Types: reveals})
		sees(Filter{Viewer: di, Types: reveals}, `{"accounts":[1]}`)
		f.resume()
	}
}

func TestRareEventsAreFoundAcrossEmptyBlocks(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	var want []events.ID
	for block := range 5 {
		if block == 3 || block == 4 { // the last in the file, and the one in memory
			want = append(want, events.ID{Position: uint64(f.commit(by(1, events.UserPromoted{User: 2})).Position)})
		}
		for block < 4 && len(f.written) < (block+1)*blockSize {
			f.commit(slices.Repeat([]events.Recorded{by(1, events.UserVisited{User: 1})}, 2048)...)
		}
	}
	f.catchUp()
	if got := f.ids(Filter{User: 2}); !slices.Equal(got, want) {
		t.Errorf("found %v, want %v", got, want)
	}
	slices.Reverse(want)
	if got := f.ids(Filter{User: 2, Descending: true}); !slices.Equal(got, want) {
		t.Errorf("backwards, found %v, want %v", got, want)
	}
	if got := f.ids(Filter{User: 3}); len(got) > 0 {
		t.Errorf("found %v about a user whom nothing names", got)
	}
}
