package clustertest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/twofold/twofold/internal/ramdir"
)

// Server is one NATS server, in a process of its own.
type Server struct {
	Name string

	t           testing.TB
	dir         string
	environment []string
	// routes are its links to the other servers, and theirs to it.
	routes []*link

	process *exec.Cmd
	ports   atomic.Pointer[ports]
}

// ports are chosen anew at each start, and are empty while it is not running.
type ports struct{ client, route string }

func newServer(t testing.TB, name string) *Server {
	s := &Server{Name: name, t: t, dir: ramdir.New(t)}
	s.ports.Store(new(ports))
	t.Cleanup(func() {
		s.Kill()
		if t.Failed() {
			t.Logf("the last warnings of %s:\n%s", name, s.warnings())
		}
	})
	return s
}

func (s *Server) clientAddress() string { return s.ports.Load().client }
func (s *Server) routeAddress() string  { return s.ports.Load().route }
func (s *Server) logFile() string       { return filepath.Join(s.dir, "log") }

// Start runs the server on its folder, and returns once it listens.
func (s *Server) Start() {
	s.t.Helper()
	self, err := os.Executable()
	s.must(err)
	log, err := os.OpenFile(s.logFile(), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	s.must(err)
	defer log.Close() //nolint:errcheck // only the child writes to it

	process := exec.CommandContext(context.Background(), self, "-test.run=^$")
	process.Env, process.Stderr = s.environment, log
	_, err = process.StdinPipe() // open for as long as this process lives
	s.must(err)
	output, err := process.StdoutPipe()
	s.must(err)
	s.must(process.Start())
	s.process = process

	var listening ports
	if _, err := fmt.Fscanln(output, &listening.client, &listening.route); err != nil {
		s.t.Fatalf("%s did not start; does TestMain call clustertest.Main? %v", s.Name, err)
	}
	s.ports.Store(&listening)
}

// Process returns the running server's process, for signals.
func (s *Server) Process() *os.Process { return s.process.Process }

// Kill is kill -9. It does nothing if the server is not running.
func (s *Server) Kill() {
	if s.process == nil {
		return
	}
	s.ports.Store(new(ports))
	_ = s.Process().Kill() // it may have ended already
	_ = s.process.Wait()   // it was killed
	s.process = nil
}

// Cut parts the server from the other two. Its clients still reach it.
func (s *Server) Cut() (mend func()) { return cut(s.routes) }

func (s *Server) warnings() string {
	const most = 20
	text, _ := os.ReadFile(s.logFile()) // it may never have started
	var lines []string
	for line := range strings.Lines(string(text)) {
		if !strings.Contains(line, "[INF]") {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines[max(0, len(lines)-most):], "")
}

func (s *Server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}
