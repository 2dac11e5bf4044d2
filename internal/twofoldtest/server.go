// Package twofoldtest starts the production wiring for a test: embedded
// JetStream in a folder in memory, a free loopback port and a clock that the
// test moves.
package twofoldtest

import (
	"cmp"
	"context"
	"log/slog"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/ramdir"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/password"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/workers"
	"github.com/twofold/twofold/services/app"
	"github.com/twofold/twofold/services/edge"
	"github.com/twofold/twofold/services/writer"
)

// cheapPasswords is the only departure from production.
var cheapPasswords = password.Cost{MemoryKiB: 64, Passes: 1, Lanes: 1}

// Server is Twofold in this process. As a client, it is an anonymous visitor.
type Server struct {
	*apiclient.Client
	Clock *clockwork.FakeClock
	Data  datadir.Dir
	// Env is read at each start. Rate limits are off unless a test sets them.
	Env config.Environment
	// App is nil while the server is stopped.
	App *app.App

	// The spine of the running server.
	Storage *app.Storage
	State   *state.Store
	Writer  *writer.Writer
	Workers *workers.Workers
	Router  *edge.Router

	extra   []fx.Option
	address atomic.Pointer[string]
	log     lockedBuffer
}

// Option prepares a server.
type Option func(*Server)

// Env sets a variable.
func Env(name, value string) Option { return func(s *Server) { s.Env[name] = value } }

// Wiring adds to the fx graph, such as an fx.Populate for a service.
func Wiring(options ...fx.Option) Option {
	return func(s *Server) { s.extra = append(s.extra, options...) }
}

// New prepares a server without starting it.
func New(t testing.TB, options ...Option) *Server {
	s := &Server{
		Clock: clockwork.NewFakeClockAt(time.Now().UTC().Truncate(time.Second)),
		Data:  datadir.Dir(filepath.Join(ramdir.New(t), "data")),
		Env:   config.Environment{"LISTEN": "127.0.0.1:0", "THROTTLE_API": "0", "LOGIN_THROTTLE": "0"},
	}
	s.Client = apiclient.New(t, s.URL)
	for _, option := range options {
		option(s)
	}
	t.Cleanup(func() {
		s.Stop()
		if t.Failed() {
			lines := strings.Split(s.Logged(), "\n")
			t.Logf("the end of the server's log:\n%s", strings.Join(lines[max(0, len(lines)-30):], "\n"))
		}
	})
	return s
}

// Start starts a server, which stops when the test ends.
func Start(t testing.TB, options ...Option) *Server {
	t.Helper()
	s := New(t, options...)
	s.Restart()
	return s
}

// TryStart starts a stopped server, or returns what the operator would read.
func (s *Server) TryStart() error {
	s.Env["DATA_DIR"] = string(s.Data)
	cfg, err := config.Read(s.Env)
	if err != nil {
		return err
	}
	s.App, err = app.Start(s.T.Context(), app.Options{
		Config: cfg, Version: "v1.0.0", Clock: s.Clock, PasswordCost: cheapPasswords,
		Log:   slog.New(slog.NewTextHandler(&s.log, &slog.HandlerOptions{Level: slog.LevelDebug})),
		Extra: append([]fx.Option{fx.Populate(&s.Storage, &s.State, &s.Writer, &s.Workers, &s.Router)}, s.extra...),
	})
	if err == nil {
		s.address.Store(new("http://" + s.App.Address.String() + s.App.Site.Prefix))
	}
	return err
}

// Restart stops the server if it runs, and starts it on the same data and
// another port. Clients follow it there.
func (s *Server) Restart() {
	s.T.Helper()
	s.Stop()
	if err := s.TryStart(); err != nil {
		s.T.Fatalf("starting the server: %v", err)
	}
}

// Stop drains and stops the server, if it runs.
func (s *Server) Stop() {
	s.T.Helper()
	if s.App == nil {
		return
	}
	if err := s.App.Stop(s.T.Context()); err != nil {
		s.T.Errorf("stopping the server: %v", err)
	}
	s.App = nil
}

// URL is the address that clients call, with any APP_SUBDIRECTORY.
func (s *Server) URL() string { return *s.address.Load() }

// Operator returns a client on the socket in the data folder.
func (s *Server) Operator() *apiclient.Client {
	operator := apiclient.New(s.T, func() string { return "http://twofold" })
	operator.HTTP.Transport = &http.Transport{
		DisableKeepAlives: true,
		DialContext:       func(ctx context.Context, _, _ string) (net.Conn, error) { return s.Data.Dial(ctx) },
	}
	return operator
}

// Settle waits until every projection reflects the head of the log.
func (s *Server) Settle() {
	s.T.Helper()
	ctx, cancel := context.WithTimeout(s.T.Context(), time.Minute)
	defer cancel()
	head, err := s.Storage.Log.AskHead(ctx)
	if err == nil {
		err = s.Workers.Await(ctx, head)
	}
	if err != nil {
		s.T.Fatal(err)
	}
}

// Events returns every event in the log, opened.
func (s *Server) Events() (all []events.Recorded) {
	s.T.Helper()
	_, err := s.Storage.Log.Walk(s.T.Context(), s.Storage.Log.Known(), func(commit eventlog.Commit) error {
		envelopes, err := envelope.All(commit)
		for _, sealed := range envelopes {
			recorded, openErr := sealed.Open(s.T.Context(), s.Storage.Keys)
			all, err = append(all, recorded), cmp.Or(err, openErr)
		}
		return err
	})
	if err != nil {
		s.T.Fatal(err)
	}
	return all
}

// EventsOf returns the events of one type.
func EventsOf[E events.Event](s *Server) (found []E) {
	s.T.Helper()
	for _, recorded := range s.Events() {
		if event, is := recorded.Event.(E); is {
			found = append(found, event)
		}
	}
	return found
}

// Logged returns all that the server has logged.
func (s *Server) Logged() string {
	s.log.mu.Lock()
	defer s.log.mu.Unlock()
	return s.log.text.String()
}

type lockedBuffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (b *lockedBuffer) Write(line []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(line)
}
