package notices

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
)

// What [Health] lists of past failures.
const (
	recentFailures = 10
	recentTime     = 7 * 24 * time.Hour
)

// Health is how mail is doing. It holds no secret, and nothing that a mail says.
type Health struct {
	// Mailer is smtp, log or sendmail, or "" if mail is not configured.
	Mailer string
	From   string
	// Waiting counts the emails that are still to be sent.
	Waiting int
	// LastSent is zero if nothing has been sent yet.
	LastSent time.Time
	// Problem is why mail is not configured or the latest attempt failed, if so.
	Problem *Problem
	// Failures are the last week's latest, newest first.
	Failures []Failure
}

// Failure is an email that could not be sent.
type Failure struct {
	Problem
	At   time.Time
	User events.UserID
	// Name is the recipient's.
	Name string
	// GivenUp is false if the email was to be tried again.
	GivenUp bool
}

// Summary says it in a few words.
func (h Health) Summary() string {
	switch {
	case h.Mailer == "":
		return "not configured"
	case h.Problem != nil:
		return fmt.Sprintf("%s, %d waiting; the latest attempt failed: %s", h.Mailer, h.Waiting, h.Problem.Cause)
	case h.Mailer == mail.MailerLog:
		return "log: emails are written to the server's console, and not sent"
	}
	return fmt.Sprintf("%s, %d waiting", h.Mailer, h.Waiting)
}

// Health tells an administrator how mail is doing, on all nodes.
func (s *Service) Health(ctx context.Context, caller state.Caller) (Health, error) {
	position, err := state.Query(ctx, s.needs.State, caller, func(m state.Moment) (eventlog.Position, error) { return m.Tip.Position, m.RequireAdmin() })
	if err != nil {
		return Health{}, err
	}
	if !s.needs.Mailer.Configured() {
		return Health{Problem: new(explain(mail.ErrNotConfigured.Error()))}, nil
	}
	entry, err := s.outboxes.Get(ctx, outboxKey)
	if err != nil {
		return Health{}, err
	}
	o := entry.Value
	health := Health{Mailer: s.needs.Mailer.Kind(), From: s.needs.Mailer.From().Email, Waiting: len(o.Letters), LastSent: o.LastSent}
	if o.Problem != "" {
		health.Problem = new(explain(o.Problem))
	}
	// A stuck index must not hide the rest, on the page that shows it to be stuck.
	if health.Failures, err = s.failures(ctx, position); errors.Is(err, history.ErrBehind) {
		return health, nil
	}
	return health, err
}

func (s *Service) failures(ctx context.Context, upTo eventlog.Position) (failures []Failure, err error) {
	filter := history.Filter{Types: []events.Type{events.MailFailed{}.Type()}, Since: s.needs.Clock.Now().Add(-recentTime), Descending: true, Limit: recentFailures}
	page, err := s.needs.History.Events(ctx, upTo, filter)
	if err != nil {
		return nil, err
	}
	for _, sealed := range page {
		recorded, err := sealed.Open(ctx, s.needs.Keys)
		if err != nil {
			return nil, err
		}
		if e, is := recorded.Event.(events.MailFailed); is && !e.Erased {
			var user userview.User
			s.needs.State.Read(func(now *state.State) { user, _ = now.Users.Get(e.User) })
			failures = append(failures, Failure{Problem: explain(e.Private.Cause), At: recorded.Time, User: e.User, Name: user.Name, GivenUp: e.Final})
		}
	}
	return failures, nil
}
