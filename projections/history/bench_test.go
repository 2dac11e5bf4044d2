package history

import (
	"flag"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
)

var benchEvents = flag.Int("events", 1_000_000, "how many events the benchmarks search")

const benchUsers, benchAccounts = 200, 10_000

// benchDeed is the nth event of a history in which one in ten is state. Odd users
// only ever touch odd accounts, so that busy filters can have nothing in common.
func benchDeed(n int) events.Recorded {
	account := events.AccountID(1 + n*7919%benchAccounts)
	if n%3 == 0 {
		account = events.AccountID(1 + n%2)
	}
	owner := func(account events.AccountID) events.UserID { return events.UserID(1 + (account-1)%benchUsers) }
	switch {
	case n < benchAccounts:
		account = events.AccountID(n + 1)
		return by(owner(account), events.AccountCreated{Account: account, Owner: owner(account)})
	case n%10 == 0:
		return by(owner(account), events.ShareGranted{Account: account, Users: []events.UserID{owner(account + 2)}})
	}
	return by(owner(account), events.CodeRevealed{Accounts: []events.AccountID{account}})
}

func (f *fixture) commitBenchDeeds(from, count int) eventlog.Stored {
	deeds := make([]events.Recorded, count)
	for i := range deeds {
		deeds[i] = benchDeed(from + i)
	}
	f.written = nil
	return f.commit(deeds...)
}

// BenchmarkFold indexes as a server under 8,000 reveals a second does: 80 events
// in 8 commits at a time.
func BenchmarkFold(b *testing.B) {
	f, n := newFixture(b), benchAccounts
	for b.Loop() {
		b.StopTimer()
		var commits []eventlog.Stored
		for range 8 {
			commits, n = append(commits, f.commitBenchDeeds(n, 10)), n+10
		}
		b.StartTimer()
		f.must(f.Fold(b.Context(), commits))
	}
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(n-benchAccounts), "µs/event")
}

func BenchmarkPage(b *testing.B) {
	f := newFixture(b)
	for n := 0; n < *benchEvents; n += 100 {
		f.commitBenchDeeds(n, 100)
	}
	f.catchUp()
	var allButReveals []events.Type
	for _, definition := range events.Catalog() {
		if _, reveal := definition.Zero.(events.CodeRevealed); !reveal {
			allButReveals = append(allButReveals, definition.Zero.Type())
		}
	}
	for name, filter := range map[string]Filter{
		"newest":            {Descending: true},
		"since":             {Since: f.tip.Time.Add(-time.Hour)},
		"a quiet account":   {Account: 4242},
		"a member's own":    {Viewer: 42, Descending: true},
		"many types":        {Types: allButReveals, Actor: "user/2", Account: 2},
		"nothing in common": {Actor: "user/1", Account: 2},
		"everything":        {Types: allButReveals, Actor: "user/1", User: 3, Person: 1, Account: 1, Viewer: 1, Since: dawn, Until: f.tip.Time},
	} {
		b.Run(name, func(b *testing.B) {
			for filter.Limit = 101; b.Loop(); {
				f.page(filter)
			}
		})
	}
}
