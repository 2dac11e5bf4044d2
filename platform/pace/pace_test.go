package pace_test

import (
	"context"
	"math"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/platform/pace"
)

func TestDoublingStopsAtItsLimit(t *testing.T) {
	for failures, want := range map[int]float64{0: 5, 1: 5, 2: 10, 7: 320, 8: 600, math.MaxInt: 600} {
		if got := pace.Doubling(5*time.Second, failures, 10*time.Minute); got.Seconds() != want {
			t.Errorf("after %d failures the pause is %v", failures, got)
		}
	}
}

func TestEveryRunsAtOnceAndThenAtEachInterval(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 150*time.Minute)
		defer cancel()
		began := time.Now()
		var rounds []time.Duration
		pace.Every(ctx, clockwork.NewRealClock(), time.Hour, func() { rounds = append(rounds, time.Since(began)) })
		if !slices.Equal(rounds, []time.Duration{0, time.Hour, 2 * time.Hour}) {
			t.Errorf("the rounds came after %v", rounds)
		}
	})
}

func TestGraceStartsWhenItsParentEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		parent, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		lasting, end := pace.WithGrace(parent, time.Second)
		defer end()
		began := time.Now()
		if err := pace.Rest(lasting, time.Hour); err == nil || time.Since(began) != time.Minute+time.Second {
			t.Errorf("the rest ended after %v with %v", time.Since(began), err)
		}
	})
}
