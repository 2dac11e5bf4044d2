package demo

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/signin"
	"github.com/twofold/twofold/services/users"
)

var browsers = []string{
	"Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0",
	"Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0 Safari/605.1.15",
	"Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36",
}

// person is one of the team.
type person struct {
	*team
	id     events.UserID
	email  string
	caller state.Caller
	groups map[string]events.GroupID
}

// joins registers someone. Their address is from a range kept for documentation.
func (t *team) joins(name string) *person {
	p := &person{team: t, email: strings.ToLower(name) + "@example.org", groups: map[string]events.GroupID{}}
	client := events.Client{Address: fmt.Sprintf("192.0.2.%d", 10+t.chance.IntN(240)), UserAgent: browsers[len(t.present)%len(browsers)]}
	link, err := url.Parse(t.setup.Link())
	if err == nil {
		visitor := users.Visitor{Client: client, SetupCode: link.Query().Get("setup_code")}
		p.caller, err = t.users.Register(t.ctx, visitor, users.Application{Name: name, Email: p.email, Password: t.password, Confirmation: t.password})
	}
	t.did(err)
	p.id, _ = p.caller.Actor.User()
	t.present = append(t.present, p)
	return p
}

// signedIn returns them as a caller, after their first sign-in of the day.
func (p *person) signedIn() state.Caller {
	if p.clock.Since(p.caller.SignIn.At) > 12*time.Hour {
		caller, err := p.signIn.WithPassword(p.ctx, p.caller.Client, p.email, p.password)
		p.caller = caller
		p.did(err)
	}
	return p.caller
}

// isGuessedAt has someone at an address try wrong passwords for them.
func (p *person) isGuessedAt(address string, times int) {
	for range times {
		_, err := p.signIn.WithPassword(p.ctx, events.Client{Address: address, UserAgent: browsers[0]}, p.email, "not the password")
		p.did(expect(err, errors.Is(err, signin.ErrWrongCredentials)))
	}
}

// wasRefused records a refusal, as the server does before it answers with one.
func (p *person) wasRefused(err error, denied events.AccessDenied) {
	if err = expect(err, refusal.KindOf(err) == refusal.Forbidden); err == nil {
		p.refusals.Record(p.ctx, p.caller, denied)
	}
	p.did(err)
}

func expect(err error, asExpected bool) error {
	if asExpected {
		return nil
	}
	return cmp.Or(err, errors.New("a request that should be refused was not"))
}

func (p *person) switchesOn(setting events.Setting) {
	_, err := p.settings.Put(p.ctx, p.signedIn(), string(setting), scalar.JSON(true))
	p.did(err)
}

func (p *person) promotes(other *person) {
	_, err := p.users.SetAdmin(p.ctx, p.signedIn(), other.id, true)
	p.did(err)
}

func (p *person) triesToPromote(other *person) {
	_, err := p.users.SetAdmin(p.ctx, p.signedIn(), other.id, true)
	p.wasRefused(err, events.AccessDenied{Action: "users.promote", User: other.id})
}

func (p *person) makesAuditor(other *person) {
	_, err := p.users.SetAuditor(p.ctx, p.signedIn(), other.id, true)
	p.did(err)
}

func (p *person) issuesToken(name string) {
	_, err := p.users.IssueToken(p.ctx, p.signedIn(), name)
	p.did(err)
}

func (p *person) deletes(other *person) {
	p.did(p.users.Delete(p.ctx, p.signedIn(), other.id))
	p.present = slices.DeleteFunc(p.present, func(one *person) bool { return one == other })
}
