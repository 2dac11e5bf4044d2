package harness

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
)

const patience = 2 * time.Minute

var readyLine = regexp.MustCompile(`ready at (\S+) \(listening on (\S+)\)`)

// Instance is one data folder, and the server on it if one is running. As a
// client, it is an anonymous visitor.
type Instance struct {
	*apiclient.Client
	// Binary is the one under test, unless a test names another.
	Binary string
	// Dir is the working folder of every command. Data is its ./data.
	Dir, Data string
	// Env is all that commands see of the environment, beside PATH and TMPDIR.
	// Rate limits are off unless a test sets them.
	Env map[string]string
	// Link is the address that the server told its operator to open.
	Link string

	address atomic.Pointer[string]
	output  output
	server  *exec.Cmd
	exited  chan struct{}
}

// New prepares an instance without starting it. Its variables are name=value.
func New(t testing.TB, variables ...string) *Instance {
	dir := t.TempDir()
	i := &Instance{Binary: binary, Dir: dir, Data: filepath.Join(dir, "data"), Env: map[string]string{
		"LISTEN": "127.0.0.1:0", "THROTTLE_API": "0", "LOGIN_THROTTLE": "0",
	}}
	for _, variable := range variables {
		name, value, _ := strings.Cut(variable, "=")
		i.Env[name] = value
	}
	i.Client = apiclient.New(t, i.URL)
	t.Cleanup(func() {
		i.Kill()
		if t.Failed() {
			t.Logf("the server's output:\n%s", i.Output())
		}
	})
	return i
}

// Start starts a server, which is killed when the test ends.
func Start(t testing.TB, variables ...string) *Instance {
	t.Helper()
	i := New(t, variables...)
	i.Serve()
	return i
}

// URL is the address that clients call, with any APP_SUBDIRECTORY. The port
// changes at each start, and clients follow it.
func (i *Instance) URL() string { return *i.address.Load() }

// Command prepares the binary with the instance's folder and variables.
func (i *Instance) Command(ctx context.Context, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, i.Binary, args...)
	command.Dir = i.Dir
	command.Env = []string{"PATH=" + os.Getenv("PATH"), "TMPDIR=" + os.TempDir()}
	for name, value := range i.Env {
		command.Env = append(command.Env, name+"="+value)
	}
	return command
}

// Serve starts `twofold serve`, and returns when it says that it is ready.
func (i *Instance) Serve(flags ...string) {
	i.T.Helper()
	i.Launch(append([]string{"serve"}, flags...)...)
}

// Launch is Serve for any command that serves.
func (i *Instance) Launch(args ...string) {
	i.T.Helper()
	from := len(i.Output())
	server, exited := i.Command(context.Background(), args...), make(chan struct{})
	server.Stdout, server.Stderr = &i.output, &i.output
	if err := server.Start(); err != nil {
		i.T.Fatal(err)
	}
	i.server, i.exited = server, exited
	go func() {
		_ = server.Wait() // Stop looks at the status
		close(exited)
	}()
	ready := i.await(from, readyLine)
	link, err := url.Parse(ready[1])
	if err != nil {
		i.T.Fatal(err)
	}
	i.Link = ready[1]
	i.address.Store(new("http://" + ready[2] + link.Path))
}

// AwaitOutput returns the groups of the first match in what the server prints.
func (i *Instance) AwaitOutput(pattern string) []string {
	i.T.Helper()
	return i.await(0, regexp.MustCompile(pattern))
}

func (i *Instance) await(from int, pattern *regexp.Regexp) []string {
	i.T.Helper()
	deadline := time.After(patience)
	for ended := false; ; {
		text, grown := i.output.snapshot()
		if match := pattern.FindStringSubmatch(text[from:]); match != nil {
			return match
		} else if ended {
			i.T.Fatalf("the server ended without printing %s", pattern)
		}
		select {
		case <-grown:
		case <-i.exited:
			ended = true
		case <-deadline:
			i.T.Fatalf("the server never printed %s", pattern)
		}
	}
}

// Output returns all that the servers of this instance have printed.
func (i *Instance) Output() string {
	text, _ := i.output.snapshot()
	return text
}

// Process returns the running server's process, for signals.
func (i *Instance) Process() *os.Process { return i.server.Process }

// Wait returns the server's exit status once it has ended.
func (i *Instance) Wait() int {
	i.T.Helper()
	select {
	case <-i.exited:
	case <-time.After(patience):
		i.T.Fatal("the server did not end")
	}
	return i.server.ProcessState.ExitCode()
}

// Stop sends SIGTERM, and expects a clean exit.
func (i *Instance) Stop() {
	i.T.Helper()
	if err := i.Process().Signal(syscall.SIGTERM); err != nil {
		i.T.Fatal(err)
	}
	if status := i.Wait(); status != 0 {
		i.T.Fatalf("the server ended with status %d", status)
	}
}

// Kill is kill -9. It does nothing if no server is running.
func (i *Instance) Kill() {
	if i.server != nil {
		_ = i.Process().Kill() // it may have ended already
		<-i.exited
	}
}

// output collects a process's output, and tells of each write.
type output struct {
	mu    sync.Mutex
	text  strings.Builder
	grown chan struct{}
}

func (o *output) Write(chunk []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.grown != nil {
		close(o.grown)
		o.grown = nil
	}
	return o.text.Write(chunk)
}

func (o *output) snapshot() (text string, grown <-chan struct{}) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.grown == nil {
		o.grown = make(chan struct{})
	}
	return o.text.String(), o.grown
}
