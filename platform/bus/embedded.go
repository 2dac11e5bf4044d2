package bus

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// Embedded describes a server in this process.
type Embedded struct {
	// Dir is where JetStream keeps its files.
	Dir string
	Log *slog.Logger
}

const startTimeout = time.Minute

// Start runs the server and connects to it. It opens no port, and syncs every
// write to disk before acknowledging it.
func (e Embedded) Start() (*Bus, error) {
	embedded, err := server.NewServer(&server.Options{
		ServerName: "twofold",
		DontListen: true,
		NoSigs:     true,
		JetStream:  true,
		StoreDir:   e.Dir,
		SyncAlways: true,
		// The default is a share of the space that is free at start-up, which
		// would lock a grown store out of a disk that still has room.
		JetStreamMaxStore:      math.MaxInt64 / 2,
		JetStreamMaxMemory:     64 << 20,
		DisableJetStreamBanner: true,
	})
	if err != nil {
		return nil, fmt.Errorf("configuring the embedded NATS server: %w", err)
	}
	logger := &serverLog{log: e.Log}
	embedded.SetLogger(logger, false, false)
	embedded.Start()

	b := &Bus{Replicas: 1, embedded: embedded, options: []nats.Option{nats.InProcessServer(embedded)}}
	if err = logger.fatal(); err == nil && !embedded.ReadyForConnections(startTimeout) {
		err = cmp.Or(logger.fatal(), errors.New("it did not become ready"))
	}
	if err == nil {
		err = b.open()
	}
	if err != nil {
		b.Close()
		return nil, fmt.Errorf("starting the embedded NATS server in %s: %w", e.Dir, err)
	}
	return b, nil
}
