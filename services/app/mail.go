package app

import (
	"context"
	"log/slog"
	"os"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/projections/durable"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/notices"
	"github.com/twofold/twofold/services/recovery"
	"github.com/twofold/twofold/services/writer"
)

var mailModule = fx.Options(
	fx.Provide(mailOptions, mail.New, recovery.New, newNotices),
	routes(api.RecoveryRoutes),
	fx.Invoke(openOutbox),
	tasks(func(service *notices.Service) task { return service.Run }),
)

// mailOptions sends the log mailer's messages to the console rather than the
// logger, which would quote their links and could be set to hide them.
func mailOptions(cfg config.Config, clock clockwork.Clock) mail.Options {
	options := cfg.Mail.Options
	options.Log, options.Now = os.Stderr, clock.Now
	return options
}

type noticesNeeds struct {
	fx.In
	Mailer    *mail.Mailer
	Site      config.Site
	Writer    *writer.Writer
	State     *state.Store
	History   *history.Index
	Keys      *keyring.Keyring
	Consumers *durable.Consumers
	Shared    *ephemeral.Store
	Clock     clockwork.Clock
	Log       *slog.Logger
}

func newNotices(ctx context.Context, n noticesNeeds) (*notices.Service, error) {
	return notices.New(ctx, notices.Needs{
		Mailer: n.Mailer, Site: n.Site, Writer: n.Writer, State: n.State, History: n.History,
		Keys: n.Keys, Consumers: n.Consumers, Shared: n.Shared, Clock: n.Clock, Log: n.Log,
	})
}

// openOutbox leaves the outbox alone for an operator's command, whose
// environment need not be the server's.
func openOutbox(lifecycle fx.Lifecycle, d doors, service *notices.Service, mailer *mail.Mailer, log *slog.Logger) {
	if d.network == nil {
		return
	}
	if mailer.Kind() == mail.MailerLog {
		log.Warn("MAIL_MAILER=log writes every email to this console, reset links and account names included; whoever reads it can sign in as anyone")
	}
	lifecycle.Append(fx.StartHook(service.Open))
}
