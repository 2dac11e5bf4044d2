package twofauthtest

import (
	"bufio"
	"context"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience turns a server that hangs into a test that fails.
const patience = 2 * time.Minute

// program returns the first of the names or patterns that is installed.
func program(t testing.TB, debianPackage string, candidates ...string) string {
	t.Helper()
	for _, candidate := range candidates {
		if matches, _ := filepath.Glob(candidate); len(matches) > 0 {
			candidate = slices.Max(matches)
		}
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	lack(t, debianPackage)
	return ""
}

func lack(t testing.TB, debianPackage string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI must install the Debian package %s", debianPackage)
	}
	t.Skipf("install the Debian package %s to run this test", debianPackage)
}

// home is a server's temporary folder, and the user that it runs as.
type home struct {
	folder string
	user   *syscall.SysProcAttr
}

func newHome(t testing.TB) home {
	// Not t.TempDir: another user must reach it, and a socket's path be short.
	folder, err := os.MkdirTemp("", "twofauth")
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	return home{folder: folder, user: handOver(t, folder)}
}

func (h home) path(name string) string { return filepath.Join(h.folder, name) }

func (h home) write(t testing.TB, name, content string) {
	check(t, os.WriteFile(h.path(name), []byte(content), 0o600))
	handOver(t, h.path(name))
}

func (h home) command(ctx context.Context, program string, args []string) *exec.Cmd {
	command := exec.CommandContext(ctx, program, args...)
	command.Dir, command.SysProcAttr = h.folder, h.user
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	command.WaitDelay = 10 * time.Second
	return command
}

func (h home) run(t testing.TB, program string, args ...string) {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	if output, err := h.command(ctx, program, args).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
}

// serve returns the address of a server that has logged that it is ready. It
// tries more than once, since a free port may be taken before the server binds.
func (h home) serve(t testing.TB, ready, program string, args func(port string) []string) string {
	var log strings.Builder
	for range 3 {
		port := freePort(t)
		ctx, stop := context.WithCancel(context.WithoutCancel(t.Context())) // it outlives its clients' clean-ups
		server := h.command(ctx, program, args(port))
		output, err := server.StderrPipe()
		check(t, err)
		check(t, server.Start())
		t.Cleanup(func() { stop(); _ = server.Wait() })
		timeout := time.AfterFunc(patience, stop)
		started := awaitLine(io.TeeReader(output, &log), ready)
		timeout.Stop()
		if started {
			go func() { _, _ = io.Copy(io.Discard, output) }()
			return net.JoinHostPort("127.0.0.1", port)
		}
	}
	t.Fatalf("%s did not start:\n%s", program, &log)
	return ""
}

func awaitLine(output io.Reader, text string) bool {
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if strings.Contains(lines.Text(), text) {
			return true
		}
	}
	return false
}

func freePort(t testing.TB) string {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	check(t, err)
	check(t, listener.Close())
	_, port, err := net.SplitHostPort(listener.Addr().String())
	check(t, err)
	return port
}
