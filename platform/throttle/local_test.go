package throttle

import (
	"testing"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/platform/refusal"
)

func TestLocalStaysBoundedAndKeepsCounting(t *testing.T) {
	clock := clockwork.NewFakeClock()
	local := NewLocal[int](clock)
	refused := 0
	for key := range maxKeys + 10 {
		if _, err := local.Spend(key, 2); err != nil {
			refused++
		}
	}
	if len(local.windows) != maxKeys || refused != 8 {
		t.Fatalf("holds %d keys and refused %d; want %d, and all but 2 of the other 10", len(local.windows), refused, maxKeys)
	}
	if remaining, err := local.Spend(0, 2); remaining != 0 || err != nil {
		t.Fatalf("the second call of an early key: %d left, %v", remaining, err)
	}
	if _, err := local.Spend(0, 2); refusal.KindOf(err) != refusal.TooMany {
		t.Fatalf("the third call: %v", err)
	}

	clock.Advance(period)
	if remaining, err := local.Spend(0, 2); remaining != 1 || err != nil || len(local.windows) != 1 {
		t.Fatalf("a minute later: %d left, %v, %d keys", remaining, err, len(local.windows))
	}
}
