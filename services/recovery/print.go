package recovery

import (
	"context"
	"crypto/rand"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Refusals of a link for the operator.
var (
	ErrUnknownEmail = refusal.New(refusal.Rejected, "No user has this email. To see who there is, run: twofold users list")
	ErrHeldToSSO    = refusal.New(refusal.Rejected, "This user must use single sign-on, so a link would not work. Recover an administrator, who can switch useSsoOnly off.")
)

// PrintReset issues a password reset link that is not mailed.
type PrintReset struct{ Email, Nonce string }

// Decide implements writer.Request.
func (c PrintReset) Decide(m state.Moment) (events.LinkIssued, []events.Event, error) {
	if err := m.RequireOperator(); err != nil {
		return events.LinkIssued{}, nil, err
	}
	user, exists := m.Users.WithEmail(c.Email)
	switch {
	case !exists:
		return events.LinkIssued{}, nil, ErrUnknownEmail
	case m.HeldToSSO(user):
		return events.LinkIssued{}, nil, ErrHeldToSSO
	}
	link := issue(user, events.PasswordReset, c.Nonce)
	link.Mailed = false
	return link, []events.Event{link}, nil
}

// Print gives the operator a user's password reset link, once that is recorded.
func (s *Service) Print(ctx context.Context, caller state.Caller, email string) (string, error) {
	link, err := writer.Answer(ctx, s.writer, caller, PrintReset{Email: email, Nonce: rand.Text()})
	if err != nil {
		return "", err
	}
	route, err := s.state.LinkRoute(ctx, link)
	if err != nil {
		return "", err
	}
	return s.site.Link(route), nil
}
