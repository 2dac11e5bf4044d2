//go:build bench

package bench_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/bus/embedded"
)

// bareVariable makes the test binary serve the baselines, in a process of its
// own as Twofold is.
const bareVariable = "TWOFOLD_BENCH_BARE"

// serveBare answers "/" with nothing but net/http, and "/append" after one
// fsynced JetStream append of 350 bytes.
func serveBare(dir string) error {
	ctx := context.Background()
	b, err := embedded.Server{Dir: dir, Log: slog.Default()}.Start()
	if err != nil {
		return err
	}
	if _, err := b.Stream(ctx, jetstream.StreamConfig{Name: "BARE"}); err != nil {
		return err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	fmt.Println(listener.Addr())
	event := make([]byte, 350)
	return http.Serve(listener, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/append" {
			if _, err := b.JetStream.Publish(r.Context(), "BARE", event); err != nil {
				w.WriteHeader(http.StatusInternalServerError)
			}
		}
		_, _ = io.WriteString(w, "ok")
	}))
}

func startBare(t *testing.T) *apiclient.Client {
	t.Helper()
	server := exec.CommandContext(t.Context(), os.Args[0])
	server.Env = append(os.Environ(), bareVariable+"="+t.TempDir())
	output, err := server.StdoutPipe()
	must(t, err)
	must(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // killed with the test's context
	address, err := bufio.NewReader(output).ReadString('\n')
	must(t, err)
	return apiclient.New(t, func() string { return "http://" + strings.TrimSpace(address) })
}
