package natslog_test

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/logtest"
	"github.com/twofold/twofold/platform/eventlog/natslog"
)

func TestOnACluster(t *testing.T) {
	servers, js := startCluster(t)
	open := func(t *testing.T) eventlog.Backend {
		var log *natslog.Log
		eventually(t, func(ctx context.Context) error {
			if err := js.DeleteStream(ctx, natslog.Stream); err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) {
				return err
			}
			var err error
			log, err = natslog.Open(ctx, js, 3)
			return err
		})
		return log
	}
	logtest.Run(t, open)

	t.Run("the log outlasts its leader", func(t *testing.T) {
		log := open(t)
		follower := logtest.Follow(t, log, 1)
		drafts := logtest.Fill(t, log, 1, 40)
		follower.Expect(t, drafts[:5])
		stream, err := js.Stream(t.Context(), natslog.Stream)
		must(t, err)
		servers[stream.CachedInfo().Cluster.Leader].Shutdown()

		drafts = append(drafts, logtest.NewDraft(41))
		eventually(t, func(ctx context.Context) error {
			if err := log.Append(ctx, drafts[40]); !errors.Is(err, eventlog.ErrConflict) {
				return err
			}
			return nil // an earlier try got through
		})
		follower.Expect(t, drafts[5:])
		logtest.ExpectRead(t, log, 1, logtest.End, drafts)
	})
}

func startCluster(t *testing.T) (map[string]*server.Server, jetstream.JetStream) {
	var routes, urls []string
	var held []net.Listener
	for range 3 {
		listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
		must(t, err)
		held, routes = append(held, listener), append(routes, "nats://"+listener.Addr().String())
	}
	servers := map[string]*server.Server{}
	for i, listener := range held {
		must(t, listener.Close())
		b := &broker{options: server.Options{
			ServerName: fmt.Sprint("n", i), Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, JetStream: true, StoreDir: t.TempDir(),
			Cluster: server.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: int(netip.MustParseAddrPort(listener.Addr().String()).Port())},
			Routes:  server.RoutesFromStr(strings.Join(routes, ",")),
		}}
		b.start(t)
		t.Cleanup(b.stop)
		servers[b.options.ServerName], urls = b.server.Load(), append(urls, b.server.Load().ClientURL())
	}
	conn, err := nats.Connect(strings.Join(urls, ","), nats.MaxReconnects(-1))
	must(t, err)
	t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	must(t, err)
	return servers, js
}

// eventually repeats a request until the cluster has a leader to answer it.
func eventually(t *testing.T, request func(context.Context) error) {
	t.Helper()
	giveUp := time.After(time.Minute)
	for tick := time.Tick(20 * time.Millisecond); ; {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		err := request(ctx)
		cancel()
		if err == nil {
			return
		}
		select {
		case <-tick:
		case <-giveUp:
			t.Fatal(err)
		}
	}
}
