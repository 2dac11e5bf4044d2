package notices

import (
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/mail"
)

var noon = time.Date(2030, time.January, 1, 12, 0, 0, 0, time.UTC)

func shareAt(position uint64) events.Recorded {
	return events.Recorded{ID: events.ID{Position: position}, Time: noon, Event: events.ShareGranted{}}
}

func TestAnEventDeliveredTwiceAddsItsLettersOnce(t *testing.T) {
	var o outbox
	for range 2 {
		o.add(shareAt(1), []events.UserID{1, 2})
	}
	if len(o.Letters) != 2 {
		t.Errorf("the letters are %v", o.Letters)
	}
}

func TestAHeldLetterIsLeftAloneUntilItsNodeMustBeDead(t *testing.T) {
	var o outbox
	o.add(shareAt(1), []events.UserID{1})
	o.add(shareAt(2), []events.UserID{1})
	o.take(noon, time.Hour)
	o.hurry()
	if taken, again := o.take(noon, time.Hour); taken != nil || again != noon.Add(holdTime) {
		t.Errorf("a second node takes %v, and looks again at %v", taken, again)
	}
	if taken, _ := o.take(noon.Add(holdTime), time.Hour); taken == nil || taken.Event.Position != 1 {
		t.Errorf("after the hold it takes %v, want the first letter", taken)
	}
}

func TestPausesDoubleUpToALimit(t *testing.T) {
	for name, c := range map[string]struct {
		failure error
		unit    time.Duration
		want    []time.Duration
	}{
		"an outage":      {&mail.Error{}, time.Second, []time.Duration{1, 2, 4, 8, 16, 32, 60, 60}},
		"a busy mailbox": {&mail.Error{Code: 450}, time.Minute, []time.Duration{1, 2, 4, 8, 15, 15}},
	} {
		t.Run(name, func(t *testing.T) {
			var o outbox
			o.add(shareAt(1), []events.UserID{1})
			now := noon
			for _, want := range c.want {
				taken, _ := o.take(now, time.Hour)
				o.settle(*taken, outcome{failure: c.failure}, now)
				early, again := o.take(now, time.Hour)
				if early != nil || int64(again.Sub(now)/c.unit) != int64(want) {
					t.Fatalf("the pause is %v, want %d times %v", again.Sub(now), int64(want), c.unit)
				}
				now = again
			}
		})
	}
}

func TestALetterThatBreaksTheConnectionStarvesNobody(t *testing.T) {
	var o outbox
	o.add(shareAt(1), []events.UserID{1, 2})
	first, _ := o.take(noon, time.Hour)
	o.settle(*first, outcome{failure: &mail.Error{}}, noon)
	if next, _ := o.take(noon.Add(time.Second), time.Hour); next == nil || next.To != 2 {
		t.Errorf("the next letter is %v, want the other user's", next)
	}
}
