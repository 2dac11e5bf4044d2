package notices

import (
	"maps"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/pace"
)

const (
	// maxLetters keeps the outbox well within one message. While it holds as many,
	// further letters wait in the log, until it is down to refillAt.
	maxLetters = 1000
	refillAt   = 900
	// linkRoom is kept for links on top of that. They expire, so they must not
	// wait behind notices, of which any user can cause thousands.
	linkRoom = 200
	// linkHeadStart is how often a link may fail and still go first.
	linkHeadStart = 3
	// holdTime keeps other nodes from a letter, for longer than sending can take.
	holdTime = time.Minute
	// warningInterval is the least time between one user's notices of a failed sign-in.
	warningInterval = time.Hour

	maxOutagePause = time.Minute
	maxLetterPause = 15 * time.Minute
)

// letter is one email that is still to be sent.
type letter struct {
	Event    events.ID     `json:"event"`
	To       events.UserID `json:"to"`
	Link     bool          `json:"link,omitempty"`
	Failures int           `json:"failures,omitempty"`
	// Due is when it may be tried again, and Held until when a node is sending it.
	Due  time.Time `json:"due,omitzero"`
	Held time.Time `json:"held,omitzero"`
}

// outbox is all that the nodes must agree on about mail.
type outbox struct {
	// Open is false after a server has started without mail.
	Open bool `json:"open"`
	// Restore is the log's epoch, if it has ever been restored.
	Restore eventlog.CommitID `json:"restore"`
	// From is the first event whose notices have not all been added yet, and
	// Through the last of its recipients whose notice has.
	From    events.ID     `json:"from"`
	Through events.UserID `json:"through,omitempty"`
	// LinksFrom is the first event whose link has not been added yet.
	LinksFrom events.ID `json:"links_from"`
	Letters   []letter  `json:"letters"`
	// Warned says when users were last told of a failed sign-in.
	Warned map[events.UserID]time.Time `json:"warned,omitempty"`

	// Outages counts the failures in a row that were not about one recipient.
	// Each pauses every letter.
	Outages     int       `json:"outages,omitempty"`
	PausedUntil time.Time `json:"paused_until,omitzero"`
	// Problem is why the latest attempt failed, or "" if it did not.
	Problem  string    `json:"problem,omitempty"`
	LastSent time.Time `json:"last_sent,omitzero"`
}

// add takes in as many of an event's letters as there is room for, each once
// however often it is called. It reports whether any are left for a later call.
func (o *outbox) add(r events.Recorded, recipients []events.UserID) (changed, left bool) {
	if issued, is := r.Event.(events.LinkIssued); is {
		return o.addLink(r.ID, issued.User)
	}
	room := maxLetters - len(o.Letters)
	if done := r.ID.Compare(o.From) < 0; done || room <= 0 {
		return false, !done
	}
	if failed, is := r.Event.(events.SignInFailed); is && !o.warn(failed.User, r.Time) {
		return false, false
	}
	waiting := slices.Sorted(slices.Values(recipients))
	if r.ID == o.From {
		waiting = slices.DeleteFunc(waiting, func(user events.UserID) bool { return user <= o.Through })
	}
	o.From, o.Through, o.PausedUntil = following(r.ID), 0, time.Time{}
	if left = len(waiting) > room; left {
		waiting = waiting[:room]
		o.From, o.Through = r.ID, waiting[room-1]
	}
	for _, user := range waiting {
		o.Letters = append(o.Letters, letter{Event: r.ID, To: user})
	}
	return true, left
}

func (o *outbox) addLink(event events.ID, to events.UserID) (changed, left bool) {
	if done := event.Compare(o.LinksFrom) < 0; done || len(o.Letters) >= maxLetters+linkRoom {
		return false, !done
	}
	o.Letters = append(o.Letters, letter{Event: event, To: to, Link: true})
	o.LinksFrom, o.PausedUntil = following(event), time.Time{}
	return true, false
}

func following(id events.ID) events.ID { return events.ID{Position: id.Position, Index: id.Index + 1} }

func (o *outbox) warn(user events.UserID, at time.Time) (allowed bool) {
	maps.DeleteFunc(o.Warned, func(_ events.UserID, last time.Time) bool { return at.Sub(last) >= warningInterval })
	if _, recently := o.Warned[user]; recently {
		return false
	}
	if o.Warned == nil {
		o.Warned = map[events.UserID]time.Time{}
	}
	o.Warned[user] = at
	return true
}

// take holds the next letter that may be sent. If there is none it returns when
// to look again, at the latest after patience. Each recipient's letters go in
// order, and those with the lowest rank go first.
func (o *outbox) take(now time.Time, patience time.Duration) (taken *letter, again time.Time) {
	again = now.Add(patience)
	seen, rank := map[events.UserID]bool{}, o.ranking()
	for i := range o.Letters {
		l := &o.Letters[i]
		if seen[l.To] {
			continue
		}
		seen[l.To] = true
		switch ready := slices.MaxFunc([]time.Time{l.Due, l.Held, o.PausedUntil}, time.Time.Compare); {
		case !ready.After(now) && (taken == nil || rank(l) < rank(taken)):
			taken = l
		case ready.After(now) && ready.Before(again):
			again = ready
		}
	}
	if taken != nil {
		taken.Held = now.Add(holdTime)
	}
	return taken, again
}

// ranking puts first the letters that have failed least, with a head start for
// whoever is waiting for a link.
func (o *outbox) ranking() func(*letter) int {
	headStart := map[events.UserID]int{}
	for _, l := range o.Letters {
		if l.Link {
			headStart[l.To] = linkHeadStart
		}
	}
	return func(l *letter) int { return l.Failures - headStart[l.To] }
}

// settle notes how an attempt ended.
func (o *outbox) settle(l letter, result outcome, now time.Time) {
	i := slices.IndexFunc(o.Letters, func(other letter) bool { return other.Event == l.Event && other.To == l.To })
	if i < 0 {
		return
	}
	l.Held = time.Time{}
	switch {
	case result.sent:
		o.Outages, o.Problem, o.LastSent = 0, "", now
	case result.failure != nil:
		o.Problem = mail.Safe(result.failure)
		if l.Failures++; aboutOneLetter(result.failure) {
			l.Due = now.Add(pace.Doubling(time.Minute, l.Failures, maxLetterPause))
		} else {
			o.Outages++
			o.PausedUntil = now.Add(pace.Doubling(time.Second, o.Outages, maxOutagePause))
		}
	case !result.done:
		l.Due = now.Add(faultPause)
	}
	if o.Letters[i] = l; result.done {
		o.Letters = slices.Delete(o.Letters, i, i+1)
	}
}

// hurry ends every pause.
func (o *outbox) hurry() {
	o.Outages, o.PausedUntil = 0, time.Time{}
	for i := range o.Letters {
		o.Letters[i].Due = time.Time{}
	}
}
