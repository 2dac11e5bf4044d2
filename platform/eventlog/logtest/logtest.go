// Package logtest is the conformance suite that every eventlog.Backend passes.
package logtest

import (
	"testing"

	"github.com/twofold/twofold/platform/eventlog"
)

// Run checks the promises of eventlog.Backend. Each call of open must return
// an empty log of its own.
func Run(t *testing.T, open func(t *testing.T) eventlog.Backend) {
	t.Helper()
	for _, promise := range []struct {
		name  string
		check func(*testing.T, eventlog.Backend)
	}{
		{"an empty log has a name and nothing else", emptyLog},
		{"an append needs the next position", appendNeedsNextPosition},
		{"a draft sent again is stored once", resentDraft},
		{"a draft sent many times at once is stored once", draftRacingItself},
		{"racing appenders have one winner a position", racingAppenders},
		{"bytes come back as they went in", exactBytes},
		{"commits of the maximum size fit", largestCommits},
		{"a read keeps to its range", ranges},
		{"a state read skips activity", stateFilter},
		{"a state read of pure activity is empty", noStateCommits},
		{"a read ends though the log keeps growing", readWhileGrowing},
		{"an error from visit ends a read", visitErrors},
		{"a cancelled context ends a read", cancelledReads},
		{"a context cancelled beforehand fails every call", cancelledCalls},
		{"following passes from old commits to new ones", followOldAndNew},
		{"following may start beyond the head", followFromBeyond},
		{"followers keep up with a busy appender", busyFollowers},
	} {
		t.Run(promise.name, func(t *testing.T) { promise.check(t, open(t)) })
	}
}
