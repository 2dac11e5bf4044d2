package recovery

import (
	"context"
	"crypto/rand"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// ErrNoMailbox refuses to mail a link to a stand-in address.
var ErrNoMailbox = refusal.New(refusal.Malformed, "This user came through single sign-on, a proxy or a migration without a verified email, so no link can be sent and nothing was changed.")

// SendReset mails a user a password reset link, on an administrator's word.
type SendReset struct {
	User  events.UserID
	Nonce string
	// Hash, if set, replaces the password. Nobody knows what it is the hash of.
	Hash string
}

// Decide implements writer.Command.
func (c SendReset) Decide(m state.Moment) ([]events.Event, error) {
	user, err := m.Administer(c.User)
	if err != nil {
		return nil, err
	}
	if !user.HasMailbox() {
		return nil, ErrNoMailbox
	}
	link := issue(user, events.PasswordReset, c.Nonce)
	if c.Hash == "" {
		return []events.Event{link}, nil
	}
	// ChosenByAdmin stays, so that a reset cannot launder a token or passkey
	// that an administrator made while they knew the password.
	user.Password.Hash = c.Hash
	return []events.Event{events.PasswordChanged{User: user.ID, Sealed: events.Seal(user.Password)}, link}, nil
}

// ForceReset replaces a user's password with a random one, which ends their
// sign-ins, and mails them a link.
func (s *Service) ForceReset(ctx context.Context, caller state.Caller, user events.UserID) error {
	if err := s.checkSender(ctx, caller, user); err != nil {
		return err
	}
	hash, err := s.hasher.Hash(ctx, rand.Text())
	if err != nil {
		return err
	}
	return s.writer.Run(ctx, caller, SendReset{User: user, Nonce: rand.Text(), Hash: hash})
}

// Resend mails a user a new link, and leaves their password as it is.
func (s *Service) Resend(ctx context.Context, caller state.Caller, user events.UserID) error {
	if err := s.checkSender(ctx, caller, user); err != nil {
		return err
	}
	return s.writer.Run(ctx, caller, SendReset{User: user, Nonce: rand.Text()})
}

func (s *Service) checkSender(ctx context.Context, caller state.Caller, user events.UserID) error {
	return s.state.Check(ctx, caller, func(m state.Moment) error {
		if _, err := m.Administer(user); err != nil || s.canMail {
			return err
		}
		return ErrNoMail
	})
}
