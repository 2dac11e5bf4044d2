package natslog_test

import (
	"net"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/eventlog/natslog"
)

// broker is a real NATS server in this process, with a connection that
// outlasts its restarts.
type broker struct {
	options server.Options
	server  atomic.Pointer[server.Server]
	js      jetstream.JetStream
}

func startBroker(t *testing.T, maxStore int64) *broker {
	t.Helper()
	b := &broker{options: server.Options{
		JetStream: true, JetStreamMaxStore: maxStore, StoreDir: t.TempDir(), DontListen: true, NoSigs: true,
	}}
	b.start(t)
	t.Cleanup(b.stop)
	conn, err := nats.Connect("", nats.InProcessServer(b), nats.MaxReconnects(-1),
		nats.ReconnectWait(10*time.Millisecond), nats.ReconnectJitter(0, 0))
	must(t, err)
	t.Cleanup(conn.Close)
	b.js, err = jetstream.New(conn)
	must(t, err)
	return b
}

func (b *broker) InProcessConn() (net.Conn, error) { return b.server.Load().InProcessConn() }

func (b *broker) start(t *testing.T) {
	t.Helper()
	s, err := server.NewServer(b.options.Clone())
	must(t, err)
	s.Start()
	if !s.ReadyForConnections(time.Minute) {
		t.Fatal("NATS did not start")
	}
	b.server.Store(s)
}

func (b *broker) stop() {
	b.server.Load().Shutdown()
	b.server.Load().WaitForShutdown()
}

func (b *broker) restart(t *testing.T) {
	t.Helper()
	reconnected := b.js.Conn().StatusChanged(nats.CONNECTED)
	b.stop()
	b.start(t)
	<-reconnected
}

func (b *broker) open(t *testing.T) *natslog.Log {
	t.Helper()
	log, err := natslog.Open(t.Context(), b.js, 1)
	must(t, err)
	return log
}

func (b *broker) stream(t *testing.T) jetstream.Stream {
	t.Helper()
	stream, err := b.js.Stream(t.Context(), natslog.Stream)
	must(t, err)
	return stream
}

// premake creates the stream as an operator might, with deletes allowed.
func (b *broker) premake(t *testing.T, change func(*jetstream.StreamConfig)) jetstream.Stream {
	t.Helper()
	config := jetstream.StreamConfig{Name: natslog.Stream, Subjects: []string{natslog.StateSubject, natslog.ActivitySubject}}
	change(&config)
	stream, err := b.js.CreateStream(t.Context(), config)
	must(t, err)
	return stream
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
