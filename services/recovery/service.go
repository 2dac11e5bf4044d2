// Package recovery gets people back in with single-use links: to choose a new
// password, or to sign in after losing a passkey. It only records that a link
// is due; whoever reads the feed mails it.
package recovery

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/password"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/writer"
)

// ErrNoMail means that a link could not reach its user, so none was issued.
var ErrNoMail = refusal.New(refusal.Malformed, "Mail is not configured, so no link can be sent and nothing was changed. "+
	"The server's operator can set MAIL_HOST, or print a link with: twofold users recover EMAIL")

// Service is safe for concurrent use.
type Service struct {
	writer  *writer.Writer
	state   *state.Store
	hasher  *password.Hasher
	guard   *throttle.Guard
	site    config.Site
	canMail bool
	// asked holds the emails, known or not, for which a link was just asked.
	asked *ephemeral.Bucket[bool]
}

// New returns the service.
func New(ctx context.Context, w *writer.Writer, store *state.Store, hasher *password.Hasher, guard *throttle.Guard, site config.Site, mailer *mail.Mailer, shared *ephemeral.Store) (*Service, error) {
	asked, err := ephemeral.Open[bool](ctx, shared, "link_requests", askInterval)
	if err != nil {
		return nil, err
	}
	return &Service{writer: w, state: store, hasher: hasher, guard: guard, site: site, canMail: mailer.Configured(), asked: asked}, nil
}

// CanMail reports whether links can be sent.
func (s *Service) CanMail() bool { return s.canMail }

func issue(user userview.User, purpose events.LinkPurpose, nonce string) events.LinkIssued {
	return events.LinkIssued{User: user.ID, Purpose: purpose, Mailed: true, Sealed: events.Seal(events.LinkDetails{Nonce: nonce, Email: user.Email})}
}
