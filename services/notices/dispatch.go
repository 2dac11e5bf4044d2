package notices

import (
	"context"
	"errors"
	"time"

	"golang.org/x/time/rate"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/pace"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

const (
	// MaxAge is how long after its event an email is given up.
	MaxAge = 72 * time.Hour

	// lookInterval is how soon a node finds the letters of one that has died.
	lookInterval = 30 * time.Second
	// faultPause follows a failure of Twofold's own stores.
	faultPause = 5 * time.Second
	// stopGrace lets an email under way finish, so that a restart need not repeat it.
	stopGrace = 5 * time.Second
)

// outcome is how an attempt ended. The zero value is a letter that could not
// even be tried.
type outcome struct {
	// done takes the letter out of the outbox, sent or not.
	done, sent bool
	// failure is the mailer's.
	failure error
}

// dispatch sends letters as they fall due, until ctx ends.
func (s *Service) dispatch(ctx context.Context) {
	complain := rate.Sometimes{Interval: time.Minute}
	for ctx.Err() == nil {
		again, err := s.sendNext(ctx)
		if err != nil && ctx.Err() == nil {
			complain.Do(func() { s.needs.Log.Warn("mail was interrupted, and will carry on", "cause", err) })
		}
		s.sleep(ctx, again)
	}
}

func (s *Service) sleep(ctx context.Context, until time.Time) {
	timer := s.needs.Clock.NewTimer(s.needs.Clock.Until(until))
	defer timer.Stop()
	if s.needs.Clock.Now().Before(until) {
		select {
		case <-timer.Chan():
		case <-s.wake:
		case <-ctx.Done():
		}
	}
}

// sendNext tries one letter, if any is due, and returns when to call it again.
func (s *Service) sendNext(ctx context.Context) (again time.Time, err error) {
	// From here on a stop must not leave a letter held, or sent but still listed.
	lasting := context.WithoutCancel(ctx)
	var taken *letter
	err = s.update(lasting, func(o *outbox) bool {
		taken, again = o.take(s.needs.Clock.Now(), lookInterval)
		return taken != nil
	})
	if err != nil {
		return s.needs.Clock.Now().Add(faultPause), err
	} else if taken == nil {
		return again, nil
	}
	result, fault := s.attempt(ctx, *taken)
	var hasRoom bool
	err = s.update(lasting, func(o *outbox) bool {
		o.settle(*taken, result, s.needs.Clock.Now())
		hasRoom = len(o.Letters) <= refillAt
		return true
	})
	if result.done && hasRoom {
		s.notices.Nudge() // it may be waiting for that
	}
	if result.done {
		s.links.Nudge()
	}
	return s.needs.Clock.Now(), errors.Join(fault, err, s.report(lasting, *taken, result))
}

func (s *Service) attempt(ctx context.Context, l letter) (outcome, error) {
	sending, abort := pace.WithGrace(ctx, stopGrace)
	defer abort()

	sealed, err := s.needs.History.Event(sending, l.Event)
	if err != nil {
		return outcome{done: errors.Is(err, history.ErrNoEvent)}, err
	}
	message, err := s.compose(sending, sealed, l.To)
	if errors.Is(err, errMoot) || errors.Is(err, keyring.ErrErased) {
		return outcome{done: true}, nil
	} else if err != nil {
		return outcome{}, err
	}
	failure := s.needs.Mailer.Send(sending, message)
	stale := s.needs.Clock.Since(sealed.Header.Time) >= MaxAge
	return outcome{done: failure == nil || mail.IsPermanent(failure) || stale, sent: failure == nil, failure: failure}, nil
}

// report records a letter's first failure and its last, so that an outage does
// not fill the log.
func (s *Service) report(ctx context.Context, l letter, result outcome) error {
	if result.failure == nil || (l.Failures > 0 && !result.done) {
		return nil
	}
	cause := mail.Safe(result.failure)
	s.needs.Log.Warn("an email could not be sent", "event", l.Event, "cause", cause, "given_up", result.done)
	failed := events.MailFailed{User: l.To, Code: replyCode(result.failure), Final: result.done, Sealed: events.Seal(events.MailFailure{Cause: cause})}
	return s.needs.Writer.Run(ctx, state.System, noteFailure{failed})
}

// noteFailure records a failure, unless its recipient is gone.
type noteFailure struct{ failed events.MailFailed }

func (c noteFailure) Decide(m state.Moment) ([]events.Event, error) {
	if _, exists := m.Users.Get(c.failed.User); !exists {
		return nil, nil
	}
	return []events.Event{c.failed}, nil
}

func replyCode(err error) int {
	if failed, is := errors.AsType[*mail.Error](err); is {
		return failed.Code
	}
	return 0
}

// aboutOneLetter tells a busy, full or refused mailbox from a mail server that
// takes nothing at all.
func aboutOneLetter(err error) bool {
	const mailboxBusy, storageFull = 450, 452
	code := replyCode(err)
	return mail.IsPermanent(err) || (mailboxBusy <= code && code <= storageFull)
}
