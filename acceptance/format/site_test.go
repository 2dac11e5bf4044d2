package format_test

import (
	"io"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"testing"
	"time"

	"filippo.io/age"
	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/mail/mailtest"
	"github.com/twofold/twofold/platform/sso/ssotest"
	"github.com/twofold/twofold/services/app"
)

// now is when every archive is written and opened, by the server's clock. RFC 6238
// gives the codes of this moment.
var now = time.Unix(2_000_000_000, 0).UTC()

// origin is in links and passkeys. Nothing connects to it.
const origin = "http://localhost:8000"

// site is a server, and the services that it calls.
type site struct {
	*twofoldtest.Server
	smtp     *mailtest.Server
	provider *ssotest.OpenID
	hooks    *hookReceiver
}

// newSite does not start the server.
func newSite(t *testing.T, at time.Time) *site {
	s := &site{smtp: mailtest.Start(t, mailtest.Options{}), hooks: newHookReceiver()}
	clock := clockwork.NewFakeClockAt(at)
	s.provider = ssotest.StartOpenID(t, clock.Now)
	proxy := s.startProxy(t)
	s.Server = twofoldtest.New(t, twofoldtest.Mail(s.smtp))
	s.Clock = clock
	maps.Copy(s.Env, config.Environment{
		"APP_URL": origin, "NATS_LISTEN": "127.0.0.1:0", "PROXY_FOR_OUTGOING_REQUESTS": proxy, "WEBHOOK_ALLOW_PRIVATE": "true",
		"OPENID_ISSUER": s.provider.Options().Issuer, "OPENID_CLIENT_ID": ssotest.ClientID, "OPENID_CLIENT_SECRET": ssotest.ClientSecret,
	})
	return s
}

// startProxy takes every outgoing request. That lets a stored webhook have an
// address which outlasts the port of whoever first received it.
func (s *site) startProxy(t *testing.T) string {
	issuer, err := url.Parse(s.provider.Options().Issuer)
	must(t, err)
	routes := http.NewServeMux()
	routes.Handle(hookHost+"/", s.hooks)
	routes.Handle(issuer.Hostname()+"/", httputil.NewSingleHostReverseProxy(&url.URL{Scheme: issuer.Scheme, Host: issuer.Host}))
	proxy := httptest.NewServer(routes)
	t.Cleanup(proxy.Close)
	return proxy.URL
}

func (s *site) config() config.Config {
	s.T.Helper()
	s.Env["DATA_DIR"] = string(s.Data)
	cfg, err := config.Read(s.Env)
	must(s.T, err)
	return cfg
}

func (s *site) browser() *apiclient.Client { return apiclient.New(s.T, s.URL) }

func (s *site) address() *url.URL {
	address, err := url.Parse(s.URL())
	must(s.T, err)
	return address
}

// backUp writes a backup into a fixture, as `twofold backup --recipient` does.
func (s *site) backUp(into *fixture) {
	s.T.Helper()
	identity, err := age.GenerateX25519Identity()
	must(s.T, err)
	into.write(identityFile, []byte(identity.String()))
	_, err = backup.Create(s.T.Context(), into.path(backupFile), []age.Recipient{identity.Recipient()}, func(plain io.Writer) error {
		_, err := plain.Write(s.Operator().Get("/operator/backup").Want(200).Body)
		return err
	})
	must(s.T, err)
}

// restore fills the data folder from a fixture, as `twofold restore --identity` does.
func (s *site) restore(from *fixture) {
	s.T.Helper()
	identities, err := backup.Identities("", from.path(identityFile))
	must(s.T, err)
	file, err := backup.Open(from.path(backupFile), identities)
	must(s.T, err)
	_, err = app.Restore(s.T.Context(), s.config(), file, slog.New(slog.DiscardHandler))
	must(s.T, err)
}

// throughProvider sends a browser from a route to the provider and back.
func (s *site) throughProvider(browser *apiclient.Client, route string, who ssotest.User) {
	s.T.Helper()
	s.provider.Queue(who)
	callback := ssotest.Visit(s.T, browser.Get(route).Want(302).Header.Get("Location"))
	if back := browser.Get(callback.RequestURI()).Want(302); back.Header.Get("Location") != "/accounts" {
		s.T.Fatalf("single sign-on failed: %s", back.Body)
	}
}

// printLink is `twofold users recover`.
func (s *site) printLink(email string) string {
	s.T.Helper()
	return s.Operator().Post("/operator/users/recover?email="+url.QueryEscape(email), nil).Want(200).At("link").String()
}

// useLink chooses a new password by a reset link, which signs the browser in.
func useLink(browser *apiclient.Client, link, password string) {
	browser.T.Helper()
	parsed, err := url.Parse(link)
	must(browser.T, err)
	browser.Post("/user/password/reset", fields{
		"token": parsed.Query().Get("token"), "email": parsed.Query().Get("email"), "password": password, "password_confirmation": password,
	}).Want(200)
}
