package recovery

import (
	"cmp"
	"context"
	"crypto/rand"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
)

const (
	// askInterval is how long an email must wait between two links.
	askInterval = time.Minute
	// answerTime hides the commit that only a known email causes.
	answerTime = 200 * time.Millisecond
)

// LinkOnItsWay is what to tell whoever asked for a link, known or not.
const LinkOnItsWay = "If a user has this email, a link is on its way to it. It works once, for 60 minutes."

var errAskedAgain = refusal.Field("email", "A link was asked for less than a minute ago. Wait a little before asking again.")

// AskForLink mails a link to the user with an email. It records nothing, and
// refuses nothing more, if there is no such user.
type AskForLink struct {
	Email   string
	Purpose events.LinkPurpose
	Nonce   string
}

// Decide implements writer.Command.
func (c AskForLink) Decide(m state.Moment) ([]events.Event, error) {
	user, exists := m.Users.WithEmail(c.Email)
	if err := m.RequireLocalSignIn(c.Email); err != nil || !exists || !user.HasMailbox() {
		return nil, err
	}
	return []events.Event{issue(user, c.Purpose, c.Nonce)}, nil
}

// Lost mails a link to someone who has lost their password or passkey. Neither
// its result nor the time that it takes shows whether the email is a user's.
func (s *Service) Lost(ctx context.Context, client events.Client, purpose events.LinkPurpose, email string) error {
	stranger, email := state.Anonymous(client), userview.CleanProfile("", email).Email
	if err := s.guard.Attempt(ctx, client.Address); err != nil {
		return err
	}
	err := s.state.Check(ctx, stranger, func(m state.Moment) error {
		return cmp.Or(m.RequireLocalSignIn(email), checkEmail(email).Err())
	})
	if err != nil {
		return err
	}
	if !s.canMail {
		return ErrNoMail
	}
	if err := s.pace(ctx, purpose, email); err != nil {
		return err
	}
	// The real clock, since it is real time that a stranger measures.
	floor := time.After(answerTime)
	err = s.writer.Run(ctx, stranger, AskForLink{Email: email, Purpose: purpose, Nonce: rand.Text()})
	select {
	case <-floor:
	case <-ctx.Done():
	}
	return err
}

func (s *Service) pace(ctx context.Context, purpose events.LinkPurpose, email string) error {
	return s.asked.Update(ctx, string(purpose)+" "+email, func(earlier ephemeral.Entry[bool]) (bool, error) {
		if earlier.Found {
			return false, errAskedAgain
		}
		return true, nil
	})
}

func checkEmail(email string) (problems refusal.Fields) {
	if email = strings.TrimSpace(email); email == "" {
		problems.Add("email", "The email is required.")
	} else if !userview.ValidEmail(email) {
		problems.Add("email", "The email must be a valid address, such as ada@example.org.")
	}
	return problems
}
