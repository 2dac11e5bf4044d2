package audit

import (
	"context"
	"fmt"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/projections/state"
)

// Line is an event told as a sentence.
type Line struct {
	events.Recorded
	Sentence string
}

// Tell puts events into words, naming people as they are called now.
func (s *Service) Tell(ctx context.Context, caller state.Caller, found []envelope.Envelope) ([]Line, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) ([]Line, error) {
		if err := m.RequireAuditor(); err != nil {
			return nil, err
		}
		lines := make([]Line, len(found))
		for i, sealed := range found {
			recorded, err := sealed.Public()
			if err != nil {
				return nil, err
			}
			lines[i] = Line{recorded, sentence(m, recorded)}
		}
		return lines, nil
	})
}

func sentence(m state.Moment, r events.Recorded) string {
	names := []string{"{actor}", actorName(m, r.Actor)}
	for _, mention := range events.Mentions(r.Event) {
		var named []string
		for _, subject := range mention.Subjects {
			named = append(named, subjectName(m, subject))
		}
		names = append(names, "{"+mention.Field+"}", strings.Join(named, ", "))
	}
	return strings.NewReplacer(names...).Replace(r.Event.Story()) + "."
}

func actorName(m state.Moment, actor events.Actor) string {
	if user, isUser := actor.User(); isUser {
		return subjectName(m, user.Subject())
	}
	switch actor {
	case events.Operator:
		return "The operator"
	case events.System:
		return "Twofold"
	case events.SSO:
		return "The identity provider"
	default:
		return "Someone"
	}
}

func subjectName(m state.Moment, subject events.Subject) string {
	if user, exists := m.Users.Get(events.UserID(subject.ID)); exists && subject.Kind == events.UserSubject {
		return user.Name
	}
	return fmt.Sprintf("%s #%d", subject.Kind, subject.ID)
}
