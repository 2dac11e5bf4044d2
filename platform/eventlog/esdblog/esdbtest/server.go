// Package esdbtest is a stand-in for EventStoreDB: a gRPC server on loopback,
// built from the official client's protocol, that appends to, reads and
// follows streams held in memory.
package esdbtest

import (
	"net"
	"sync"
	"testing"
	"time"

	"github.com/EventStore/EventStore-Client-Go/v4/protos/streams"
	"google.golang.org/grpc"
	"google.golang.org/grpc/keepalive"
)

// Server is a running stand-in. It holds its port until the test ends, so that
// nothing else can take it while the server is stopped.
type Server struct {
	gate  *gate
	store *store
}

// Start runs an empty server until the test ends.
func Start(t testing.TB) *Server {
	t.Helper()
	return serve(t, newStore(), nil)
}

// StartFollower runs a second node with the same streams. It sends callers
// that require the leader on to s.
func (s *Server) StartFollower(t testing.TB) *Server {
	t.Helper()
	return serve(t, s.store, s.gate.Addr())
}

func serve(t testing.TB, store *store, leader net.Addr) *Server {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatalf("start the EventStoreDB stand-in: %v", err)
	}
	s := &Server{gate: &gate{Listener: listener}, store: store}
	rpc := grpc.NewServer(grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: time.Second, PermitWithoutStream: true}))
	streams.RegisterStreamsServer(rpc, &service{store: store, leader: leader})
	go func() { _ = rpc.Serve(s.gate) }()
	t.Cleanup(rpc.Stop)
	return s
}

// URL is the server's connection string.
func (s *Server) URL() string { return "esdb://" + s.gate.Addr().String() + "?tls=false" }

// Stop cuts every connection, and each new one until Resume.
func (s *Server) Stop() {
	s.gate.mu.Lock()
	defer s.gate.mu.Unlock()
	s.gate.shut = true
	for _, conn := range s.gate.admitted {
		_ = conn.Close()
	}
	s.gate.admitted = nil
}

// Resume serves again, on the same address and with the same streams.
func (s *Server) Resume() {
	s.gate.mu.Lock()
	defer s.gate.mu.Unlock()
	s.gate.shut = false
}

// gate is a listener that can turn callers away.
type gate struct {
	net.Listener
	mu       sync.Mutex
	shut     bool
	admitted []net.Conn
}

func (g *gate) Accept() (net.Conn, error) {
	for {
		conn, err := g.Listener.Accept()
		if err != nil || g.admit(conn) {
			return conn, err
		}
		_ = conn.Close()
	}
}

func (g *gate) admit(conn net.Conn) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.shut {
		g.admitted = append(g.admitted, conn)
	}
	return !g.shut
}
