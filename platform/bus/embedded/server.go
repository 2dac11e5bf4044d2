// Package embedded runs a NATS server inside this process.
package embedded

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/twofold/twofold/platform/bus"
)

// Server describes a server in this process.
type Server struct {
	// Dir is where JetStream keeps its files.
	Dir string
	Log *slog.Logger
	// Door stays shut until it is opened through [bus.Host].
	Door bus.Door
}

const startTimeout = time.Minute

// Start runs the server and connects to it. It opens no port, and syncs every
// write to disk before acknowledging it.
func (s Server) Start() (*bus.Bus, error) { return s.start(true) }

// StartUnsynced is Start for loading much at once. The server acknowledges a
// write before it is on disk, so the caller must sync the folder itself.
func (s Server) StartUnsynced() (*bus.Bus, error) { return s.start(false) }

func (s Server) start(synced bool) (*bus.Bus, error) {
	options := &server.Options{
		ServerName: "twofold",
		DontListen: true,
		NoSigs:     true,
		JetStream:  true,
		StoreDir:   s.Dir,
		SyncAlways: synced,
		// The default is a share of the space that is free at start-up, which
		// would lock a grown store out of a disk that still has room.
		JetStreamMaxStore:      math.MaxInt64 / 2,
		JetStreamMaxMemory:     64 << 20,
		DisableJetStreamBanner: true,
	}
	h := &host{log: &serverLog{log: s.Log}, keeper: &doorkeeper{ownPassword: rand.Text(), guests: map[string]admitted{}}}
	if s.Door.Address != "" {
		if err := prepareDoor(options, s.Door, h.keeper); err != nil {
			return nil, err
		}
	}
	b, err := h.run(options)
	if err != nil {
		return nil, fmt.Errorf("starting the embedded NATS server in %s: %w", s.Dir, err)
	}
	return b, nil
}

// host is the running server.
type host struct {
	server *server.Server
	log    *serverLog
	keeper *doorkeeper
}

func (h *host) run(options *server.Options) (_ *bus.Bus, err error) {
	if h.server, err = server.NewServer(options); err != nil {
		return nil, err
	}
	h.server.SetLogger(h.log, false, false)
	h.server.Start()
	if err = h.log.fatal(); err == nil && !h.server.ReadyForConnections(startTimeout) {
		err = cmp.Or(h.log.fatal(), errors.New("it did not become ready"))
	}
	if err != nil {
		h.Stop()
		return nil, err
	}
	return bus.Hosted(h, nats.InProcessServer(h.server), nats.UserInfo(ownUser, h.keeper.ownPassword), nats.Timeout(greetingTimeout))
}

// Stop implements [bus.Host].
func (h *host) Stop() {
	h.server.Shutdown()
	h.server.WaitForShutdown()
}
