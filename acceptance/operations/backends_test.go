package operations_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/esdblog/esdbtest"
	"github.com/twofold/twofold/platform/eventlog/natslog"
)

func TestTwoNodesOnTheClusterFromDeploy(t *testing.T) {
	t.Parallel()
	cluster, master := onCluster(t), with("APP_KEY", newMaster())
	first, second := twofoldtest.Start(t, cluster, master), twofoldtest.Start(t, cluster, master)
	ada := first.Register("Ada")
	bo := ada.Create("Bo", true)
	bo.Login().Want(200)
	elsewhere := second.Bearer(bo.NewToken())

	elsewhere.Get("/api/v1/users").Want(200).Has("#.name", `["Ada","Bo"]`)
	ada.Delete(bo.Path("")).Want(204)
	elsewhere.Get("/api/v1/users").Want(401)

	stream, err := first.Storage.Bus.JetStream.Stream(t.Context(), natslog.Stream)
	must(t, err)
	if replicas := stream.CachedInfo().Config.Replicas; replicas != 3 {
		t.Errorf("the log has %d replicas", replicas)
	}
	second.Env["NATS_PASSWORD"] = "a wrong one"
	refusesToStart(t, second, "NATS_URL", "credentials")
}

func TestAnUnfitNATSServerIsNamed(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ url, replicas, want string }{
		"too old":        {oldServer(t, "2.9.10"), "1", "version 2.9.10, which is too old"},
		"no JetStream":   {natstest.Start(t, func(o *natsserver.Options) { o.JetStream = false }), "1", "lacks JetStream"},
		"small messages": {natstest.Start(t, func(o *natsserver.Options) { o.MaxPayload = 1024 }), "1", "max_payload"},
		"not a cluster":  {natstest.Start(t), "3", "NATS_REPLICAS=1"},
	} {
		t.Run(name, func(t *testing.T) {
			server := twofoldtest.New(t, with("NATS_URL", c.url, "NATS_REPLICAS", c.replicas))
			refusesToStart(t, server, strings.TrimPrefix(c.url, "nats://"), c.want)
		})
	}
}

func TestAMalformedNATSURLIsNotQuoted(t *testing.T) {
	t.Parallel()
	message := refusesToStart(t, twofoldtest.New(t, with("NATS_URL", "nats://ada:hush%zz@127.0.0.1:1")), "NATS_URL")
	if strings.Contains(message, "hush") {
		t.Errorf("the password is in %q", message)
	}
}

// oldServer greets one client as that version of NATS did.
func oldServer(t *testing.T, version string) string {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		_, _ = fmt.Fprintf(conn, `INFO {"version":%q,"proto":1,"headers":true,"jetstream":true,"max_payload":1048576}`+"\r\n", version)
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			if lines.Text() == "PING" {
				_, _ = io.WriteString(conn, "PONG\r\n")
			}
		}
		_ = conn.Close()
	}()
	return "nats://" + listener.Addr().String()
}

func TestTheWrongBackEndDoesNotStartEmpty(t *testing.T) {
	t.Parallel()
	for name, change := range map[string]func(*testing.T) (variable, before, after string){
		"embedded to NATS":         func(t *testing.T) (_, _, _ string) { return "NATS_URL", "", natstest.Start(t) },
		"NATS to embedded":         func(t *testing.T) (_, _, _ string) { return "NATS_URL", natstest.Start(t), "" },
		"NATS to another":          func(t *testing.T) (_, _, _ string) { return "NATS_URL", natstest.Start(t), natstest.Start(t) },
		"embedded to EventStoreDB": func(t *testing.T) (_, _, _ string) { return "EVENTSTORE_URL", "", esdbtest.Start(t).URL() },
		"EventStoreDB to embedded": func(t *testing.T) (_, _, _ string) { return "EVENTSTORE_URL", esdbtest.Start(t).URL(), "" },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			variable, before, after := change(t)
			server := twofoldtest.Start(t, with(variable, before))
			ada := server.Register("Ada")

			server.Env[variable] = after
			refusesToStart(t, server, variable)
			server.Env[variable] = before
			server.Restart()
			ada.Get("/api/v1/users").Want(200).Has("#.name", `["Ada"]`)
		})
	}
}

func TestANewNodeWithoutTheLogDoesNotStartEmpty(t *testing.T) {
	t.Parallel()
	shared := with("NATS_URL", natstest.Start(t), "APP_KEY", newMaster())
	twofoldtest.Start(t, shared, with("EVENTSTORE_URL", esdbtest.Start(t).URL())).Register("Ada")
	refusesToStart(t, twofoldtest.New(t, shared), "the log is empty", "EVENTSTORE_URL")
}

func TestANewerCommitStopsTheNode(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		change func(*eventlog.Header)
		want   string
	}{
		"a state event":     {func(h *eventlog.Header) { h.State = true }, "twofold.future.happened"},
		"an activity event": {func(*eventlog.Header) {}, "twofold.future.happened"},
		"a format":          {func(h *eventlog.Header) { h.Format++ }, "format 2"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := twofoldtest.Start(t)
			server.Register("Ada")
			server.Settle()
			log := server.Storage.Log
			tip, err := log.TipAt(t.Context(), log.Known())
			must(t, err)
			header := tip.Next(server.Clock.Now())
			c.change(&header)
			draft, err := log.Key().Encode(header, [][]byte{[]byte(`{"type":"twofold.future.happened","actor":"system","data":{}}`)})
			must(t, err)

			must(t, log.Append(t.Context(), draft))
			stopsByItself(t, server, c.want, "upgrade")
		})
	}
}
