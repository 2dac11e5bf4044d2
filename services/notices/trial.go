package notices

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

var errNoMailbox = refusal.New(refusal.Malformed, "Your email is a stand-in, so nothing can be sent to it.")

// SendFailure is a test email that did not leave. Its text is safe to log.
type SendFailure struct {
	Problem
	// Details has the mail server's own words, which may hold an address. They
	// are for the administrator who asked, and not for the log.
	Details string
}

func (f *SendFailure) Error() string { return "The test email could not be sent: " + f.Cause + "." }

// SendTest sends a test email to MAIL_FROM_ADDRESS, or to the caller, and returns
// the address once the mail server has taken it. If that server, or the lack of
// one, is to blame, the error is a [*SendFailure].
func (s *Service) SendTest(ctx context.Context, caller state.Caller, toCaller bool) (string, error) {
	to, err := state.Query(ctx, s.needs.State, caller, func(m state.Moment) (mail.Address, error) {
		switch err := m.RequireAdmin(); {
		case err != nil || !toCaller:
			return mail.Address{Email: s.needs.Mailer.From().Email}, err
		case !m.Me.HasMailbox():
			return mail.Address{}, cmp.Or(m.RequireUser(), error(errNoMailbox))
		}
		return mail.Address{Name: m.Me.Name, Email: m.Me.Email}, nil
	})
	if err != nil {
		return "", err
	}
	words := wording{Subject: "Test email", Lead: "An administrator asked for this test. Since you are reading it, mail works."}
	message, err := words.message(s.needs.Site, to)
	if err != nil {
		return "", err
	}
	if err := s.needs.Mailer.Send(ctx, message); err != nil {
		return "", &SendFailure{Problem: explain(mail.Safe(err)), Details: err.Error()}
	}
	// Mail works, so whatever is waiting need not wait any longer.
	defer s.wake.Ring()
	return to.Email, s.update(ctx, func(o *outbox) bool {
		o.hurry()
		o.Problem, o.LastSent = "", s.needs.Clock.Now()
		return true
	})
}
