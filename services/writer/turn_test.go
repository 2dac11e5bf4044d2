package writer

import (
	"maps"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
)

// gapsAfter returns the gap that follows each position of a run, if one does.
func gapsAfter(t *turn, first, last eventlog.Position, took time.Duration) map[eventlog.Position]time.Duration {
	gaps, now := map[eventlog.Position]time.Duration{}, time.Now()
	for position := first; position <= last; position++ {
		now = now.Add(time.Hour)
		if t.won(position, took, now); t.gapEnds.After(now) {
			gaps[position] = t.gapEnds.Sub(now)
		}
	}
	return gaps
}

func TestABusyNodeLeavesGaps(t *testing.T) {
	const ms = time.Millisecond
	var node turn
	expect := func(when string, got, want map[eventlog.Position]time.Duration) {
		t.Helper()
		if !maps.Equal(got, want) {
			t.Errorf("%s: gaps %v, want %v", when, got, want)
		}
	}
	expect("alone", gapsAfter(&node, 1, 40, ms), map[eventlog.Position]time.Duration{16: 2 * ms, 32: 2 * ms})
	expect("after a rival's commit", gapsAfter(&node, 42, 70, ms), map[eventlog.Position]time.Duration{45: 6 * ms, 61: 2 * ms})
	if gaps := gapsAfter(&node, 71, 1041, ms); gaps[1041] != longGap {
		t.Errorf("a second of commits is followed by a gap of %v", gaps[1041])
	}
}
