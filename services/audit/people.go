package audit

import (
	"context"
	"fmt"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// Find returns the user whom an administrator or auditor means by an ID, an email,
// a name, or a part that only one user has. A deleted user has only an ID. Any
// other text is a refusal of the field "person".
func (s *Service) Find(ctx context.Context, caller state.Caller, who string) (events.UserID, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (events.UserID, error) {
		if err := m.RequireAuditor(); err != nil {
			return 0, err
		}
		switch found := meant(m, strings.TrimSpace(who)); len(found) {
		case 0:
			return 0, refusal.Field("person", "Nobody has this name, email or ID. Give a deleted user by ID, such as #7.")
		case 1:
			return found[0], nil
		default:
			return 0, refusal.Field("person", fmt.Sprintf("%d people match. Give the whole name, or the email.", len(found)))
		}
	})
}

func meant(m state.Moment, who string) []events.UserID {
	if id, isID := parseID[events.UserID](strings.TrimPrefix(strings.ToLower(who), "user ")); isID && id < m.Users.NextID() {
		return []events.UserID{id}
	} else if isID {
		return nil
	}
	// Emails come first, because a name can be made to look like another's email.
	if user, exists := m.Users.WithEmail(who); exists {
		return []events.UserID{user.ID}
	}
	if user, exists := m.Users.WithName(who); exists {
		return []events.UserID{user.ID}
	}
	return m.Users.Matching(who)
}

// UserNames returns every user's name for an administrator or auditor to choose from,
// or none if there are more than most.
func (s *Service) UserNames(ctx context.Context, caller state.Caller, most int) ([]string, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (names []string, err error) {
		if err := m.RequireAuditor(); err != nil || m.Users.Count() > most {
			return nil, err
		}
		for _, user := range m.Users.All() {
			names = append(names, user.Name)
		}
		return names, nil
	})
}
