package recovery

import (
	"cmp"
	"context"
	"crypto/subtle"
	"errors"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
)

const deadLink = "This link does not work: it has expired, was used, or a newer one has replaced it. Ask for a new one."

// Link is what its holder copies from a link's query.
type Link struct{ Email, Token string }

func (l Link) check() refusal.Fields {
	problems := checkEmail(l.Email)
	if strings.TrimSpace(l.Token) == "" {
		problems.Add("token", "The token is required. Open the link from the email again.")
	}
	return problems
}

// Claim names the link whose token a caller has shown. Deriving a token needs a
// key, so a decision only asks whether that link is still the live one.
type Claim struct{ Email, Nonce string }

func (c Claim) holder(m state.Moment, purpose events.LinkPurpose) (userview.User, credentialview.Link, error) {
	user, _ := m.Users.WithEmail(c.Email)
	link, live := m.Credentials.Links.Live(user.ID, purpose, m.Now)
	if err := m.RequireLocalSignIn(c.Email); err != nil {
		return user, link, err
	}
	if !live || link.Nonce != c.Nonce {
		return user, link, errDeadLink(purpose)
	}
	return user, link, nil
}

// errDeadLink blames the field that 2FAuth's clients look at.
func errDeadLink(purpose events.LinkPurpose) error {
	if purpose == events.PasskeyRecovery {
		return refusal.Field("token", deadLink)
	}
	return refusal.Field("email", deadLink)
}

// Check returns nil if a link would work now. It does not use the link up.
func (s *Service) Check(ctx context.Context, purpose events.LinkPurpose, link Link) error {
	_, _, err := s.claim(ctx, purpose, link, link.check())
	return err
}

// claim checks a link, after refusing a form that has problems.
func (s *Service) claim(ctx context.Context, purpose events.LinkPurpose, shown Link, problems refusal.Fields) (Claim, userview.User, error) {
	var user userview.User
	link, err := state.Query(ctx, s.state, state.Anonymous(events.Client{}), func(m state.Moment) (credentialview.Link, error) {
		user, _ = m.Users.WithEmail(shown.Email)
		link, live := m.Credentials.Links.Live(user.ID, purpose, m.Now)
		if err := cmp.Or(m.RequireLocalSignIn(shown.Email), problems.Err()); err != nil || live {
			return link, err
		}
		return link, errDeadLink(purpose)
	})
	if err != nil {
		return Claim{}, user, err
	}
	token, err := s.state.LinkToken(ctx, user.ID, purpose, link.Nonce)
	if err != nil && !errors.Is(err, keyring.ErrErased) {
		return Claim{}, user, err
	}
	if err != nil || subtle.ConstantTimeCompare([]byte(token), []byte(strings.TrimSpace(shown.Token))) != 1 {
		return Claim{}, user, errDeadLink(purpose)
	}
	return Claim{Email: shown.Email, Nonce: link.Nonce}, user, nil
}
