package app

import (
	"os"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/recovery"
)

var mailModule = fx.Options(
	fx.Provide(mailOptions, mail.New, recovery.New),
	routes(api.RecoveryRoutes),
)

// mailOptions sends the log mailer's messages to the console rather than the
// logger, which would quote their links and could be set to hide them.
func mailOptions(cfg config.Config, clock clockwork.Clock) mail.Options {
	options := cfg.Mail.Options
	options.Log, options.Now = os.Stderr, clock.Now
	return options
}
