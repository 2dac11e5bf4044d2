package audit

import (
	"context"
	"encoding/json"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

// Line is an event told as a sentence.
type Line struct {
	ID    events.ID    `json:"id"`
	Time  time.Time    `json:"time"`
	Type  events.Type  `json:"type"`
	Actor events.Actor `json:"actor"`
	// Sentence is the parts, joined.
	Sentence string `json:"sentence"`
	Parts    []Part `json:"parts"`
	// Refused marks a refusal or a failed sign-in.
	Refused bool `json:"refused"`
	// Client is where the request came from. Only administrators, auditors and
	// the person whose address it is get it, until that person is deleted.
	Client events.Client `json:"client,omitzero"`
	// Data is the event's public part.
	Data json.RawMessage `json:"data"`
}

// Timeline is a page of history in words.
type Timeline struct {
	Lines []Line `json:"events"`
	// Next is nil at the end.
	Next *events.ID `json:"next"`
}

// Timeline is [Service.Events] in words. People are named as they are called now.
func (s *Service) Timeline(ctx context.Context, caller state.Caller, scope Scope, filter history.Filter) (Timeline, error) {
	page, err := s.Events(ctx, caller, scope, filter)
	if err != nil {
		return Timeline{}, err
	}
	lines, err := s.Tell(ctx, caller, page.Events)
	return Timeline{lines, page.Next}, err
}

// Tell puts into words events that this service gave to the same caller.
func (s *Service) Tell(ctx context.Context, caller state.Caller, found []envelope.Envelope) ([]Line, error) {
	recorded := make([]events.Recorded, len(found))
	for i, sealed := range found {
		var err error
		if recorded[i], err = sealed.Public(); err != nil {
			return nil, err
		}
	}
	lines, auditor := make([]Line, len(found)), false
	err := s.state.Check(ctx, caller, func(m state.Moment) error {
		names := s.namer(m)
		for i, r := range recorded {
			lines[i] = newLine(r, names.tell(r), found[i].Record.Data)
		}
		auditor = names.auditor
		return nil
	})
	for i := 0; i < len(found) && err == nil; i++ {
		if auditor || addressOwner(recorded[i]) == caller.Actor {
			lines[i].Client, err = found[i].Client(ctx, s.keys)
		}
	}
	return lines, err
}

func newLine(r events.Recorded, parts []Part, data json.RawMessage) Line {
	line := Line{ID: r.ID, Time: r.Time, Type: r.Event.Type(), Actor: r.Actor, Parts: parts, Data: data}
	for _, part := range parts {
		line.Sentence += part.Text
	}
	switch r.Event.(type) {
	case events.AccessDenied, events.SignInFailed:
		line.Refused = true
	}
	return line
}

// addressOwner is the actor, or the user at whom a stranger aimed.
func addressOwner(r events.Recorded) events.Actor {
	if subject := r.Event.Subject(); r.Actor == events.Anonymous && subject.Kind == events.UserSubject {
		return events.UserID(subject.ID).Actor()
	}
	return r.Actor
}
