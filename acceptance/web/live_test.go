package web_test

import (
	"bufio"
	"context"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/services/edge"
)

// narrowLine is a listener whose connections hold no byte that has not been read,
// so a reader who pauses is at once a slow one.
type narrowLine struct {
	conns chan net.Conn
}

func (narrowLine) Close() error   { return nil }
func (narrowLine) Addr() net.Addr { return &net.TCPAddr{} }

func (l narrowLine) Accept() (net.Conn, error) {
	if conn, open := <-l.conns; open {
		return conn, nil
	}
	return nil, net.ErrClosed
}

// hastyConn is the server's end. Once stalled, a deadline within ten seconds comes
// at once, and any other never.
type hastyConn struct {
	net.Conn
	stalled atomic.Bool
	closed  chan struct{}
	once    sync.Once
}

func (c *hastyConn) SetWriteDeadline(deadline time.Time) error {
	switch {
	case !c.stalled.Load():
	case deadline.IsZero() || time.Until(deadline) > 10*time.Second:
		deadline = time.Time{}
	default:
		deadline = time.Now().Add(10 * time.Millisecond)
	}
	return c.Conn.SetWriteDeadline(deadline)
}

func (c *hastyConn) Close() error {
	c.once.Do(func() { close(c.closed) })
	return c.Conn.Close()
}

// dialNarrowly returns both ends of a connection to a server's routes.
func dialNarrowly(t *testing.T, server *twofoldtest.Server) (reader net.Conn, served *hastyConn) {
	reader, far := net.Pipe()
	served = &hastyConn{Conn: far, closed: make(chan struct{})}
	line := narrowLine{make(chan net.Conn, 1)}
	line.conns <- served
	edge.NewServer(server.Router).Serve(line, nil, func(error) {})
	t.Cleanup(func() {
		close(line.conns)
		_ = reader.Close()
	})
	return reader, served
}

func TestAReaderWhoStopsReadingIsDropped(t *testing.T) {
	team := startAudited(t, "Nimbus")
	for _, path := range []string{"/audit/live", "/api/v1/events/stream", "/api/v1/history/timeline/stream"} {
		team.Settle()
		reader, served := dialNarrowly(t, team.Server)
		browser := &http.Client{Jar: team.ada.HTTP.Jar, Transport: &http.Transport{
			DialContext: func(context.Context, string, string) (net.Conn, error) { return reader, nil },
		}}
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, team.URL()+path+"?type=code.revealed", nil)
		response, err := browser.Do(request)
		if err != nil || response.StatusCode != http.StatusOK {
			t.Fatalf("%s: %v, %v", path, response, err)
		}
		for lines := bufio.NewScanner(response.Body); lines.Scan() && !strings.Contains(lines.Text(), "code.revealed"); {
			continue
		}
		served.stalled.Store(true)
		team.cy.Get(auditedAccount + "/otp").Want(http.StatusOK)
		select {
		case <-served.closed:
		case <-time.After(time.Minute):
			t.Errorf("%s keeps a reader who has stopped", path)
		}
		_ = response.Body.Close()
	}
}

func TestLiveRowsKeepToTheFilterAndEndWithTheRole(t *testing.T) {
	team := startAudited(t, "Nimbus")
	team.ada.Patch(team.cy.Path("/auditor"), apiclient.Fields{"is_auditor": true}).Want(200)
	live := attribute(openPage(team.cy.Client, "/audit?type=account.created").byID("timeline"), "data-live")
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, team.URL()+live, nil)
	response, err := team.cy.HTTP.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	team.Register("Di")
	team.addAccount("Private")
	var sent string
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		if sent += lines.Text(); strings.Contains(lines.Text(), "their account #2") {
			team.ada.Patch(team.cy.Path("/auditor"), apiclient.Fields{"is_auditor": false}).Want(200)
			team.addAccount("Later")
		}
	}
	if strings.Count(sent, "twofold.") != 1 || !strings.Contains(sent, "their account #2") || strings.Contains(sent, "Private") {
		t.Errorf("the stream sent %s", sent)
	}
}
