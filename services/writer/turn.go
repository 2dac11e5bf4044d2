package writer

import (
	"context"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
)

// Whoever made the last commit hears of it first, and so wins the next race too.
// A busy node therefore leaves gaps, which end as soon as another node uses one.
const (
	// After turnLength commits in a row, the gap is as long as gapLength of them.
	turnLength = 16
	gapLength  = 2

	// A node that has just made a commit probably has more, so the first gap
	// after it comes sooner and lasts longer.
	contestedTurn = 4
	contestedGap  = 6

	// A node much further from the store needs longer, and gets it less often.
	longTurn = time.Second
	longGap  = 50 * time.Millisecond
)

// turn is this node's latest run of commits on a shared log.
type turn struct {
	last    eventlog.Position
	commits int
	// contested means that no gap has been left since another node's commit.
	contested bool
	// spent is on the appends since the last gap, and held on those since the
	// last long one.
	spent, held time.Duration
	gapEnds     time.Time
}

// won notes a commit of this node's, and plans a gap if one is due.
func (t *turn) won(position eventlog.Position, took time.Duration, now time.Time) {
	if position != t.last+1 {
		*t = turn{contested: t.last > 0}
	}
	t.last = position
	t.commits, t.spent, t.held = t.commits+1, t.spent+took, t.held+took
	commits, length := turnLength, gapLength
	if t.contested {
		commits, length = contestedTurn, contestedGap
	}
	if t.commits < commits && t.held < longTurn {
		return
	}
	gap := min(time.Duration(int(t.spent)*length/t.commits), longTurn/4)
	if t.held >= longTurn {
		gap, t.held = max(gap, longGap), 0
	}
	t.commits, t.spent, t.contested, t.gapEnds = 0, 0, false, now.Add(gap)
}

// leaveGap waits out what is left of a gap. Time spent idle counts towards it.
func (w *Writer) leaveGap(ctx context.Context) {
	if left := time.Until(w.turn.gapEnds); left > 0 {
		w.log.Hears(ctx, w.turn.last+1, left)
	}
}
