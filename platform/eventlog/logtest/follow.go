package logtest

import (
	"testing"

	"github.com/twofold/twofold/platform/eventlog"
)

func followOldAndNew(t *testing.T, log eventlog.Backend) {
	old := Fill(t, log, 1, 30)
	for _, first := range []eventlog.Position{0, 1, 2, 30} {
		follower := Follow(t, log, first)
		follower.Expect(t, old[max(first, 1)-1:])
		follower.Stop(t)
	}
	follower := Follow(t, log, 29)
	follower.Expect(t, old[28:])
	for next := eventlog.Position(31); next <= 35; next++ {
		follower.Expect(t, Fill(t, log, next, next))
	}
	follower.Stop(t)
}

func followFromBeyond(t *testing.T, log eventlog.Backend) {
	fromStart, fromTen := Follow(t, log, 1), Follow(t, log, 10)
	fromStart.Expect(t, Fill(t, log, 1, 3))
	fromFour := Follow(t, log, 4)
	later := Fill(t, log, 4, 12)
	fromStart.Expect(t, later)
	fromFour.Expect(t, later)
	fromTen.Expect(t, later[6:])
	fromTen.Stop(t)
}

func busyFollowers(t *testing.T, log eventlog.Backend) {
	var drafts []eventlog.Draft
	var followers []*Follower
	for first := eventlog.Position(1); first <= 300; first += 100 {
		followers = append(followers, Follow(t, log, 1))
		drafts = append(drafts, Fill(t, log, first, first+99)...)
	}
	for _, follower := range followers {
		follower.Expect(t, drafts)
		follower.Stop(t)
	}
}
