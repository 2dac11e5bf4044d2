// Package operations_test runs Twofold as its operator does: on each back end,
// through rotations, backups and restores, and into each refusal to start.
package operations_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/mail/mailtest"
)

const clusterFile = "../../deploy/nats/cluster.conf"

// refusesToStart expects one message that holds all these words.
func refusesToStart(t *testing.T, server *twofoldtest.Server, words ...string) string {
	t.Helper()
	server.Stop()
	return wantError(t, server.TryStart(), words...)
}

func wantError(t *testing.T, err error, words ...string) string {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one that says %q", words)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Fatalf("the error does not say %q: %v", word, err)
		}
	}
	return err.Error()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func stopsByItself(t *testing.T, server *twofoldtest.Server, words ...string) {
	t.Helper()
	select {
	case err := <-server.App.Failed():
		wantError(t, err, words...)
	case <-time.After(time.Minute):
		t.Fatal("the node went on serving")
	}
}

func newMaster() string { return keyring.FormatMaster(keyring.NewKey()) }

// with sets variables, given as name and value in turn.
func with(pairs ...string) twofoldtest.Option {
	return func(s *twofoldtest.Server) {
		for pair := range slices.Chunk(pairs, 2) {
			s.Env[pair[0]] = pair[1]
		}
	}
}

func onCluster(t *testing.T) twofoldtest.Option {
	return with("NATS_URL", natstest.Cluster(t, clusterFile, nil), "NATS_REPLICAS", "3", "NATS_USER", "twofold", "NATS_PASSWORD", natstest.Password)
}

func mailTo(inbox *mailtest.Server) twofoldtest.Option {
	return with("MAIL_MAILER", "smtp", "MAIL_HOST", inbox.Host(), "MAIL_PORT", strconv.Itoa(inbox.Port()),
		"MAIL_ENCRYPTION", "none", "MAIL_FROM_ADDRESS", "twofold@example.org")
}
