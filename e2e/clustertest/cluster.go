// Package clustertest runs three NATS servers from deploy/nats/cluster.conf, as
// real processes on loopback, and Twofold nodes on them. Each server is the test
// binary run again, so the package's TestMain must call [Main]. All end with
// the test.
package clustertest

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/eventlog/natslog"
)

const (
	user          = "twofold"
	password      = "7 made-up words"
	routePassword = "1-more"
	masterKey     = "a made-up master key for a cluster"

	anyPort      = `"127.0.0.1:-1"`
	probeTimeout = time.Second
)

// Cluster is three servers, which reach each other through proxies.
type Cluster struct {
	Servers []*Server
	// JetStream is the test's own connection, which is never cut.
	JetStream jetstream.JetStream

	t testing.TB
}

// Start returns once the servers listen, which is before they have a leader.
func Start(t testing.TB) *Cluster {
	t.Helper()
	c := &Cluster{t: t}
	for i := range 3 {
		c.Servers = append(c.Servers, newServer(t, fmt.Sprintf("nats-%d", i+1)))
	}
	// Servers tell each other of their addresses, and would go round the links.
	deadEnd := newLink(t, func() string { return "" })
	for _, s := range c.Servers {
		s.environment = []string{
			configVariable + "=" + filepath.Join(harness.Root(), "deploy", "nats", "cluster.conf"),
			advertiseVariable + "=" + deadEnd.address(),
			"NATS_NAME=" + s.Name,
			"NATS_CLIENT_ADDRESS=" + anyPort,
			"NATS_ROUTE_ADDRESS=" + anyPort,
			"NATS_ROUTES=" + c.layRoutes(s),
			"NATS_STORE=" + strconv.Quote(s.dir),
			"NATS_PASSWORD=" + strconv.Quote(password),
			"NATS_ROUTE_PASSWORD=" + strconv.Quote(routePassword),
		}
		s.Start()
	}
	c.connect()
	return c
}

func (c *Cluster) layRoutes(from *Server) string {
	var urls []string
	for _, to := range c.Servers {
		route := newLink(c.t, to.routeAddress)
		from.routes, to.routes = append(from.routes, route), append(to.routes, route)
		urls = append(urls, "nats://route:"+routePassword+"@"+route.address())
	}
	listed, _ := json.Marshal(urls) // strings always encode
	return string(listed)
}

func (c *Cluster) layClientLinks() (links []*link, urls string) {
	var addresses []string
	for _, s := range c.Servers {
		l := newLink(c.t, s.clientAddress)
		links, addresses = append(links, l), append(addresses, l.address())
	}
	return links, natsURL(addresses)
}

func natsURL(addresses []string) string { return "nats://" + strings.Join(addresses, ",nats://") }

func (c *Cluster) connect() {
	c.t.Helper()
	_, urls := c.layClientLinks()
	conn, err := nats.Connect(urls, nats.UserInfo(user, password), nats.IgnoreAuthErrorAbort(),
		nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(100*time.Millisecond))
	if err == nil {
		c.t.Cleanup(conn.Close)
		c.JetStream, err = jetstream.New(conn)
	}
	if err != nil {
		c.t.Fatal(err)
	}
}

// Variables returns what puts a [harness.Instance] on the cluster, with no proxy
// between it and the servers. They hold until a server is started again.
func (c *Cluster) Variables() []string {
	var addresses []string
	for _, s := range c.Servers {
		addresses = append(addresses, s.clientAddress())
	}
	return variablesFor(natsURL(addresses))
}

func variablesFor(urls string) []string {
	return []string{"NATS_URL=" + urls, "NATS_REPLICAS=3", "NATS_USER=" + user, "NATS_PASSWORD=" + password, "APP_KEY=" + masterKey}
}

// Node is a Twofold process that reaches the servers through proxies of its own.
type Node struct {
	*harness.Instance
	links []*link
}

// NewNode prepares a node without starting it. Its variables are name=value.
func (c *Cluster) NewNode(variables ...string) *Node {
	links, urls := c.layClientLinks()
	return &Node{Instance: harness.New(c.t, append(variablesFor(urls), variables...)...), links: links}
}

// Cut parts the node from every server. Its clients still reach it.
func (n *Node) Cut() (mend func()) { return cut(n.links) }

// ServerOf returns the server to which a node is connected.
func (c *Cluster) ServerOf(node *Node) *Server {
	c.t.Helper()
	var index int
	await.Until(c.t, "the node is connected", func() bool {
		index = slices.IndexFunc(node.links, func(l *link) bool { return l.carrying.Load() > 0 })
		return index >= 0
	})
	return c.Servers[index]
}

// Leader waits until every replica of the log is up to date, and returns the
// server that leads it.
func (c *Cluster) Leader() *Server {
	c.t.Helper()
	var group *jetstream.ClusterInfo
	await.Until(c.t, "the log has a leader and two followers", func() bool {
		ctx, cancel := context.WithTimeout(c.t.Context(), probeTimeout)
		defer cancel()
		stream, err := bus.FromLeader(ctx, c.JetStream, natslog.Stream)
		if err != nil {
			return false
		}
		group = stream.CachedInfo().Cluster
		return !slices.ContainsFunc(group.Replicas, func(peer *jetstream.PeerInfo) bool { return !peer.Current })
	})
	return c.Servers[slices.IndexFunc(c.Servers, func(s *Server) bool { return s.Name == group.Leader })]
}
