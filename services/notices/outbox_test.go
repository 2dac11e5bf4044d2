package notices

import (
	"slices"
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

func TestALargeAudienceEntersAPartAtATime(t *testing.T) {
	var everyone, written []events.UserID
	for user := range events.UserID(2500) {
		everyone = append(everyone, user+1)
	}
	var o outbox
	for _, want := range []int{1000, 1000, 500} {
		_, left := o.add(shareAt(1), everyone)
		if changed, stillLeft := o.add(shareAt(1), everyone); changed || left != stillLeft || left != (want == 1000) || len(o.Letters) != want {
			t.Fatalf("the outbox holds %d letters, want %d; more are left: %t", len(o.Letters), want, left)
		}
		for _, l := range o.Letters {
			written = append(written, l.To)
		}
		o.Letters = nil
	}
	if !slices.Equal(written, everyone) {
		t.Error("not everyone got exactly one letter")
	}
}

func TestANoticeThatFindsNoRoomIsNotCountedAsSent(t *testing.T) {
	o := outbox{Letters: make([]letter, maxLetters)}
	failed := events.Recorded{ID: events.ID{Position: 1}, Time: noon, Event: events.SignInFailed{User: 1}}
	o.add(failed, []events.UserID{1})
	o.Letters = nil
	if o.add(failed, []events.UserID{1}); len(o.Letters) != 1 {
		t.Errorf("the letters are %v", o.Letters)
	}
}

func TestALinkDoesNotWaitForOtherPeoplesNotices(t *testing.T) {
	var everyone []events.UserID
	for user := range events.UserID(2 * maxLetters) {
		everyone = append(everyone, user+1)
	}
	var o outbox
	o.add(shareAt(1), everyone)
	link := events.Recorded{ID: events.ID{Position: 2}, Event: events.LinkIssued{User: 500}}
	for range 2 {
		if _, left := o.add(link, []events.UserID{500}); left || len(o.Letters) != maxLetters+1 {
			t.Fatalf("the outbox holds %d letters; the link is left out: %t", len(o.Letters), left)
		}
	}
	for _, want := range []letter{{Event: events.ID{Position: 1}, To: 500}, {Event: link.ID, To: 500}, {Event: events.ID{Position: 1}, To: 1}} {
		taken, _ := o.take(noon, time.Hour)
		if taken == nil || taken.Event != want.Event || taken.To != want.To {
			t.Fatalf("the next letter is %v, want %v", taken, want)
		}
		o.settle(*taken, outcome{done: true, sent: true}, noon)
	}
	if changed, _ := o.add(shareAt(1), everyone); !changed {
		t.Error("the link made the outbox forget the rest of the earlier notices")
	}
}
