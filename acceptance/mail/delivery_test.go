package mail_test

import (
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/services/notices"
)

const resetMail = ": Reset your password"

func TestMailQueuedInAnOutageArrivesOnceAcrossRestartsAndRebuilds(t *testing.T) {
	o := openOffice(t)
	o.resend(o.ada)
	o.drain()
	o.smtp.Stop()
	o.resend(o.bo)
	o.awaitFailures(1)
	o.ada.Get("/system/infos").Has("mail.waiting", "1").Has("mail.failures.0.user", "2").Has("mail.failures.0.given_up", "false").
		Says("cannot be reached").Says("Check MAIL_HOST and MAIL_PORT")

	o.Restart()
	o.smtp.Restart(t)
	o.await("the letter has left", func(h notices.Health) bool {
		o.Clock.Advance(100 * time.Millisecond)
		return h.Waiting == 0
	})
	o.ada.Get("/system/infos").Has("mail.problem", "null").Has("mail.failures.#", "1")

	must(t, o.Workers.Rebuild(t.Context()))
	o.Restart()
	o.sent("ada"+resetMail, "bo"+resetMail)
	reset(o.bo, o.link(o.bo)).Want(http.StatusOK)
	o.NeverStoredPlain(o.bo.Email)
}

func TestStoppingInTheMiddleOfABatchRepeatsNothing(t *testing.T) {
	o := openOffice(t)
	account := o.sharing()
	want := []string{"bo: " + sharedWithAll}
	for id := range events.UserID(20) {
		name := fmt.Sprint("user", id)
		o.record(decidetest.Registered(id+3, name))
		want = append(want, name+": "+sharedWithAll)
	}
	o.ada.Post(account+"/shares/all", nil).Want(http.StatusCreated)
	o.smtp.Next(t)
	o.Restart()
	o.sent(want...)
}

func TestADeadLinkIsNotMailed(t *testing.T) {
	o := openOffice(t)
	cy := o.Register("Cy")
	o.smtp.Reject(421, "closed for now")
	o.resend(o.ada) // expires
	o.later(30 * time.Minute)
	o.resend(o.bo) // is replaced
	o.resend(o.bo)
	o.resend(cy) // loses its user
	o.ada.Delete(cy.Path("")).Want(http.StatusNoContent)
	o.Stop()
	o.Clock.Advance(30 * time.Minute)
	o.smtp.Accept()
	o.Restart()
	o.sent("bo" + resetMail)
	reset(o.bo, o.link(o.bo)).Want(http.StatusOK)
}

func TestWhatHappenedWithoutMailIsNeverSent(t *testing.T) {
	o := openOffice(t, withoutMail)
	account := o.sharing()
	for range 2 {
		o.share(account, o.bo).Want(http.StatusCreated)
		o.ada.Delete(account + "/shares").Want(http.StatusNoContent)
		twofoldtest.Mail(o.smtp)(o.Server)
		o.Restart()
		o.resend(o.ada)
		o.drain()
		withoutMail(o.Server)
		o.Restart()
	}
	o.sent("ada"+resetMail, "ada"+resetMail)
}

func TestWhatWaitedBeforeARestoreIsNeverSent(t *testing.T) {
	o := openOffice(t)
	o.smtp.Reject(421, "closed for now")
	o.resend(o.bo)
	o.awaitFailures(1)
	o.record(events.InstanceRestored{})
	o.Stop()
	o.smtp.Accept()
	o.Restart()
	o.resend(o.ada)
	o.sent("ada" + resetMail)
}

func TestMailIsGivenUpAfterThreeDays(t *testing.T) {
	o := openOffice(t)
	o.smtp.Reject(421, "closed for now")
	o.share(o.sharing(), o.bo).Want(http.StatusCreated)
	o.awaitFailures(1)
	o.later(notices.MaxAge)
	o.awaitFailures(2)
	o.ada.Get("/system/infos").Has("mail.waiting", "0").Has("mail.failures.#.given_up", "[true,false]")
}

// picky is an SMTP server that refuses some recipients, and counts the others' mail.
type picky struct {
	mu       sync.Mutex
	refusals map[string]int
	received map[string]int
}

type pickySession struct {
	*picky
	to string
}

func (*pickySession) Mail(string, *smtp.MailOptions) error { return nil }
func (*pickySession) Reset()                               {}
func (*pickySession) Logout() error                        { return nil }

func (s *pickySession) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.to = to; s.refusals[to] != 0 {
		return &smtp.SMTPError{Code: s.refusals[to], Message: "nothing for " + to}
	}
	return nil
}

func (s *pickySession) Data(io.Reader) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.received[s.to]++
	return nil
}

func (p *picky) start(t *testing.T) twofoldtest.Option {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &pickySession{picky: p}, nil }))
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	return twofoldtest.Env("MAIL_PORT", port)
}

// expect checks the mail so far, and from then on refuses nobody.
func (p *picky) expect(t *testing.T, want map[string]int) {
	t.Helper()
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.refusals = nil; !maps.Equal(p.received, want) {
		t.Errorf("received %v, want %v", p.received, want)
	}
}

func TestARefusedRecipientHoldsUpNobodyElse(t *testing.T) {
	server := &picky{refusals: map[string]int{"bo@example.org": 550, "cy@example.org": 450}, received: map[string]int{}}
	o := openOffice(t, server.start(t))
	o.share(o.sharing(), o.bo, o.Register("Cy"), o.Register("Di")).Want(http.StatusCreated)
	o.resend(o.ada)
	o.await("only the busy mailbox is left", func(h notices.Health) bool { return h.Waiting == 1 && len(h.Failures) == 2 })
	server.expect(t, map[string]int{"di@example.org": 1, "ada@example.org": 1})
	infos := o.ada.Get("/system/infos").Has("mail.failures.#.given_up", "[false,true]").Says("refused the recipient (SMTP 550)")
	omits(t, string(infos.Body)+o.Logged(), "nothing for")

	o.later(time.Minute)
	o.drain()
	server.expect(t, map[string]int{"di@example.org": 1, "ada@example.org": 1, "cy@example.org": 1})
}
