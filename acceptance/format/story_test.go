package format_test

import (
	"log/slog"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
	"github.com/twofold/twofold/services/app"
)

// story is the team at work, by requests and operator commands alone. It is only
// ever added to, because the same tests open every archive.
type story struct {
	*site
	kept *kept
	// ada, bo and eve bear tokens; dee is a browser.
	ada, bo, dee, eve *apiclient.Client
	icon, endedIcon   string
	// beforeErasure is a position at which Eve had access.
	beforeErasure uint64
}

// tellStory leaves the server running on the fixture's data folder, at [now].
func tellStory(t *testing.T, f *fixture) *story {
	s := &story{kept: &f.Kept}
	s.kept.Tokens, s.kept.WebhookSecrets = map[string]string{}, map[string]string{}
	chapters := []func(){
		s.migrate, func() { s.moveTo(f.path(dataFolder)) }, s.changeSettings, s.subscribe,
		s.join, s.manageCredentials, s.manageRoles, s.addAccounts, s.arrange, s.share, s.reveal,
		s.erase, s.rotate, s.leaveUnfinished,
	}
	const pause = 10 * time.Minute
	s.site = newSite(t, now.Add(-pause*time.Duration(len(chapters))))
	for _, chapter := range chapters {
		s.Clock.Advance(pause)
		chapter()
	}
	return s
}

func (s *story) migrate() {
	team := twofauthtest.NewTeam(s.T)
	for i := range team.Tokens {
		team.Tokens[i].ExpiresAt = now.AddDate(1, 0, 0)
	}
	installation, err := twofauth.Read(s.T.Context(), team.Install(s.T, twofauthtest.NewSQLite(s.T), twofauthtest.Layout{Encrypted: true}))
	must(s.T, err)
	plan, err := app.PlanMigration(s.config(), installation)
	must(s.T, err)
	_, err = app.Migrate(s.T.Context(), app.Options{Config: s.config(), Clock: s.Clock, Log: slog.New(slog.DiscardHandler)}, plan)
	must(s.T, err)
	s.Restart()

	// Bo never signs in, so he keeps 2FAuth's token and its hash of his password.
	s.bo = s.keepToken("Bo", team.Bearer(s.T, team.Tokens[1]))
	browser := s.browser()
	browser.Post("/user/login", fields{"email": "ada@example.org", "password": migratedPassword}).Want(200)
	s.ada = s.keepToken("Ada", browser.NewToken())
	browser.Get("/user/logout").Want(200)
}

func (s *story) keepToken(holder, token string) *apiclient.Client {
	s.kept.Tokens[holder] = token
	return s.Bearer(token)
}

func (s *story) moveTo(folder string) {
	between := &fixture{t: s.T, folder: s.T.TempDir()}
	s.backUp(between)
	s.Stop()
	s.Data = datadir.Dir(folder)
	s.restore(between)
	s.Restart()
}

func (s *story) changeSettings() {
	for _, name := range []string{"enableSharing", "enableAllUsersSharingScope"} {
		s.ada.Set(name, false)
		s.ada.Set(name, true)
	}
	s.ada.Set("storeIconsInDatabase", true)
	s.ada.Set("restrictList", "guest@example.net")
	s.ada.Set("motto", "Zweimal hält besser")
	s.ada.Set("obsolete", 1)
	s.ada.Delete("/api/v1/settings/obsolete").Want(204)
}

func (s *story) subscribe() {
	for _, path := range []string{currentHook, behindHook} {
		created := s.ada.Post(webhooks, fields{"url": "http://" + hookHost + path, "types": []string{"user.registered"}}).Want(201)
		s.kept.WebhookSecrets[path] = created.At("secret").String()
	}
	s.ada.Delete(webhooks + "/" + s.ada.Post(webhooks, fields{"url": "http://" + hookHost + "/gone"}).Want(201).At("id").String()).Want(204)

	const consumers = "/api/v1/consumers"
	s.kept.Consumer = decode[consumer](s.T, s.ada.Post(consumers, fields{"name": "Directory"}).Want(201).Body)
	s.ada.Delete(consumers + "/" + s.ada.Post(consumers, fields{"name": "Gone"}).Want(201).At("id").String()).Want(204)
	s.kept.Consumer.read(s.ada, consumerHasRead)
}

func (s *story) erase() {
	s.beforeErasure = s.ada.Get(me).Want(200).Position()
	s.dee.Delete(account(deletedAccount, "")).Want(204)
	s.ada.Delete(user(eve, "")).Want(204)
}

func (s *story) rotate() { s.Operator().Post("/operator/keys/rotate", nil).Want(200) }

// leaveUnfinished leaves a webhook's post, an email and a reset link waiting, and Dee
// signed in.
func (s *story) leaveUnfinished() {
	s.awaitHooks(`[true,true]`)
	s.hooks.failing.Store(true)
	s.ada.Create("Flo", false)
	s.awaitHooks(`[true,false]`)

	s.smtp.Reject(421, "closed for now")
	s.ada.Post(user(flo, "/password/resend"), nil).Want(200)
	await.Until(s.T, "the email has failed", func() bool { return len(twofoldtest.EventsOf[events.MailFailed](s.Server)) > 0 })
	s.kept.ResetLink = s.printLink("bo@example.org")

	s.dee.Get(me).Want(200)
	for _, cookie := range s.dee.HTTP.Jar.Cookies(s.address()) {
		s.kept.Cookies = append(s.kept.Cookies, cookie.String())
	}
}

// awaitHooks waits until each webhook has been tried with the newest user, with these outcomes.
func (s *story) awaitHooks(delivered string) {
	newest := s.ada.Get("/api/v1/events?type=twofold.user.registered&order=desc").Want(200).At("events.0.id").Raw
	await.Until(s.T, "the webhooks have been tried", func() bool {
		return s.ada.Get(webhooks).Want(200).At("#(last_result.event=="+newest+")#.last_result.delivered").Raw == delivered
	})
}
