package esdblog_test

import (
	"context"
	"crypto/rand"
	"errors"
	"net"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/esdblog"
	"github.com/twofold/twofold/platform/eventlog/esdblog/esdbtest"
	"github.com/twofold/twofold/platform/eventlog/logtest"
)

// impatient makes a client give up, and close for good, at its first failure.
const impatient = "&maxDiscoverAttempts=1&discoveryInterval=1"

func open(t *testing.T, url, stream string) *esdblog.Log {
	t.Helper()
	log, err := esdblog.OpenStream(t.Context(), url, stream)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = log.Close() })
	return log
}

func conform(t *testing.T, url string) {
	logtest.Run(t, func(t *testing.T) eventlog.Backend { return open(t, url, "twofold-test-"+rand.Text()) })
}

func TestConformance(t *testing.T) { conform(t, esdbtest.Start(t).URL()) }

func TestConformanceOnARealServer(t *testing.T) {
	url := os.Getenv("EVENTSTORE_TEST_URL")
	if url == "" {
		t.Skip("set EVENTSTORE_TEST_URL to run the suite on a real EventStoreDB")
	}
	conform(t, url)
}

func TestTheLogOutlastsOutages(t *testing.T) {
	server := esdbtest.Start(t)
	log := open(t, server.URL()+impatient, esdblog.Stream)
	follower := logtest.Follow(t, log, 1)
	var drafts []eventlog.Draft
	for next := eventlog.Position(1); next < 10; next += 3 {
		drafts = append(drafts, logtest.Fill(t, log, next, next+2)...)
		follower.Expect(t, drafts[next-1:next])

		server.Stop()
		expectEveryCallToFail(t, log, next+3)
		server.Resume()

		follower.Expect(t, drafts[next:])
		logtest.ExpectRead(t, log, 1, logtest.End, drafts)
	}
	follower.Expect(t, logtest.Fill(t, log, 10, 10))
}

func expectEveryCallToFail(t *testing.T, log *esdblog.Log, next eventlog.Position) {
	var calls sync.WaitGroup
	for range 8 {
		calls.Go(func() {
			if head, err := log.Head(t.Context()); err == nil {
				t.Errorf("Head = %d with no server", head)
			}
			if err := log.Append(t.Context(), logtest.NewDraft(next)); err == nil || errors.Is(err, eventlog.ErrConflict) {
				t.Errorf("Append returned %v with no server", err)
			}
			if log.ReadState(t.Context(), logtest.End, func(eventlog.Stored) error { return nil }) == nil {
				t.Error("ReadState succeeded with no server")
			}
		})
	}
	calls.Wait()
}

func TestAReadThatIsCutOffFails(t *testing.T) {
	server := esdbtest.Start(t)
	log := open(t, server.URL(), esdblog.Stream)
	for position := eventlog.Position(1); position <= 40; position++ { // more than gRPC buffers
		draft := logtest.NewDraft(position)
		draft.Bytes = make([]byte, eventlog.MaxCommitSize)
		if err := log.Append(t.Context(), draft); err != nil {
			t.Fatal(err)
		}
	}
	visits := 0
	err := log.Read(t.Context(), 1, logtest.End, func(eventlog.Stored) error {
		visits++
		server.Stop()
		return nil
	})
	if err == nil {
		t.Errorf("Read returned nil after %d of 40 commits", visits)
	}
}

func TestReadsMoveToTheLeader(t *testing.T) {
	leader := esdbtest.Start(t)
	follower := leader.StartFollower(t)
	log := open(t, follower.URL()+impatient, esdblog.Stream)
	follower.Stop()
	logtest.ExpectRead(t, log, 1, logtest.End, logtest.Fill(t, log, 1, 3))
}

func TestCloseEndsEveryCall(t *testing.T) {
	log := open(t, esdbtest.Start(t).URL(), esdblog.Stream)
	logtest.Fill(t, log, 1, 1)
	if err := log.Follow(t.Context(), 1, func(eventlog.Stored) error { return log.Close() }); !errors.Is(err, esdblog.ErrClosed) {
		t.Errorf("Follow returned %v", err)
	}
	if _, err := log.Head(t.Context()); !errors.Is(err, esdblog.ErrClosed) {
		t.Errorf("Head returned %v", err)
	}
}

func TestOpenHeedsItsContextWhenTheServerIsSilent(t *testing.T) {
	silent, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = silent.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		if conn, err := silent.Accept(); err == nil {
			cancel()
			<-t.Context().Done()
			_ = conn.Close()
		}
	}()
	url := "esdb://" + silent.Addr().String() + "?tls=false&gossipTimeout=86400" + impatient
	if _, err := esdblog.Open(ctx, url); !errors.Is(err, context.Canceled) {
		t.Errorf("Open returned %v", err)
	}
}

func TestAFailedOpenNamesTheServerAndNotThePassword(t *testing.T) {
	server := esdbtest.Start(t)
	server.Stop()
	_, err := esdblog.Open(t.Context(), strings.Replace(server.URL(), "//", "//ada:hunter2@", 1)+impatient)
	if err == nil || strings.Contains(err.Error(), "hunter2") || !strings.Contains(err.Error(), "127.0.0.1") {
		t.Errorf("Open returned %v", err)
	}
}
