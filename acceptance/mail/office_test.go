// Package mail_test checks mail, access reset and the system routes over HTTP,
// against real SMTP servers on loopback.
package mail_test

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/mail/mailtest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/notices"
	"github.com/twofold/twofold/services/writer"
)

type fields = apiclient.Fields

// office is a server with mail, the administrator Ada and the member Bo.
type office struct {
	*twofoldtest.Server
	smtp    *mailtest.Server
	notices *notices.Service
	ada, bo *apiclient.Person
}

func openOffice(t *testing.T, options ...twofoldtest.Option) *office {
	t.Helper()
	t.Parallel()
	o := &office{smtp: mailtest.Start(t, mailtest.Options{})}
	own := []twofoldtest.Option{twofoldtest.Mail(o.smtp), twofoldtest.Wiring(fx.Populate(&o.notices))}
	o.Server = twofoldtest.Start(t, append(own, options...)...)
	o.ada, o.bo = o.Register("Ada"), o.Register("Bo")
	return o
}

func withoutMail(s *twofoldtest.Server) {
	for name := range s.Env {
		if strings.HasPrefix(name, "MAIL_") {
			delete(s.Env, name)
		}
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// await waits until every event so far has its letters, and mail's health is as wanted.
func (o *office) await(what string, wanted func(notices.Health) bool) {
	o.T.Helper()
	ctx, cancel := context.WithTimeout(o.T.Context(), time.Minute)
	defer cancel()
	must(o.T, o.notices.Await(ctx, o.Storage.Log.Known()))
	await.Until(o.T, what, func() bool {
		health, err := o.notices.Health(ctx, state.System)
		must(o.T, err)
		return wanted(health)
	})
}

func (o *office) drain() {
	o.T.Helper()
	o.await("the outbox is empty", func(h notices.Health) bool { return h.Waiting == 0 })
}

func (o *office) awaitFailures(count int) {
	o.T.Helper()
	o.await("the failures are recorded", func(h notices.Health) bool { return len(h.Failures) >= count })
}

// sent expects all the mail so far to be these, as "name: subject", in any order.
func (o *office) sent(want ...string) {
	o.T.Helper()
	o.drain()
	var got []string
	for _, message := range o.smtp.Messages() {
		got = append(got, strings.TrimSuffix(message.To, "@example.org")+": "+strings.TrimPrefix(message.Subject, "[Twofold] "))
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		o.T.Fatalf("sent %q, want %q", got, want)
	}
}

// link reads the next email to a person, which must hold one link.
func (o *office) link(p *apiclient.Person) *url.URL {
	o.T.Helper()
	links := o.smtp.NextTo(o.T, p.Email).Links()
	if len(links) != 1 {
		o.T.Fatalf("the email holds the links %q, want one", links)
	}
	link, err := url.Parse(links[0])
	must(o.T, err)
	return link
}

// ask has a stranger ask for a person's link at a route.
func (o *office) ask(route string, p *apiclient.Person) {
	o.T.Helper()
	p.Elsewhere().Post(route, fields{"email": p.Email}).Want(http.StatusOK)
}

func (o *office) resend(p *apiclient.Person) {
	o.T.Helper()
	o.ada.Post(p.Path("/password/resend"), nil).Want(http.StatusOK)
}

// later moves the clock, and keeps Ada signed in.
func (o *office) later(by time.Duration) {
	o.T.Helper()
	o.ada.Prefer("kickUserAfter", 0)
	o.Clock.Advance(by)
}

func (o *office) record(all ...events.Event) {
	o.T.Helper()
	must(o.T, o.Writer.Run(o.T.Context(), state.System, writer.Record(all)))
}

const (
	lostPassword = "/user/password/lost"
	lostPasskey  = "/webauthn/lost"
	newPassword  = "a brand new password"
)

func linkForm(link *url.URL, password string) fields {
	return fields{"token": link.Query().Get("token"), "email": link.Query().Get("email"), "password": password, "password_confirmation": password}
}

func reset(p *apiclient.Person, link *url.URL) apiclient.Reply {
	p.T.Helper()
	return p.Post("/user/password/reset", linkForm(link, newPassword))
}

// addAccount returns the path of a new account of a person's.
func addAccount(p *apiclient.Person, service, name string) string {
	p.T.Helper()
	id := p.Post("/api/v1/twofaccounts", accountForm(service, name)).Want(http.StatusCreated).At("id").Int()
	return fmt.Sprintf("/api/v1/twofaccounts/%d", id)
}

const secret = "JBSWY3DPEHPK3PXP"

func accountForm(service, name string) fields {
	return fields{"service": service, "account": name, "otp_type": "totp", "secret": secret, "digits": 6, "algorithm": "sha1", "period": 30, "icon": nil}
}

func says(t testing.TB, message mailtest.Message, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(message.Text, phrase) || !strings.Contains(message.HTML, phrase) {
			t.Errorf("both parts should say %q:\n%s\n%s", phrase, message.Text, message.HTML)
		}
	}
}

func omits(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(text, phrase) {
			t.Errorf("%q should not be in:\n%s", phrase, text)
		}
	}
}
