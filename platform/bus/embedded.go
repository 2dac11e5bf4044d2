package bus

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
)

// Embedded describes a server in this process.
type Embedded struct {
	// Dir is where JetStream keeps its files.
	Dir string
	Log *slog.Logger
	// Door stays shut until [Bus.OpenDoor].
	Door Door
}

const startTimeout = time.Minute

// Start runs the server and connects to it. It opens no port, and syncs every
// write to disk before acknowledging it.
func (e Embedded) Start() (*Bus, error) {
	options := &server.Options{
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
	}
	keeper := &doorkeeper{ownPassword: rand.Text(), guests: map[string]admitted{}}
	if e.Door.Address != "" {
		if err := e.Door.configure(options, keeper); err != nil {
			return nil, err
		}
	}
	embedded, err := server.NewServer(options)
	if err != nil {
		return nil, fmt.Errorf("configuring the embedded NATS server: %w", err)
	}
	logger := &serverLog{log: e.Log}
	embedded.SetLogger(logger, false, false)
	embedded.Start()

	b := &Bus{Replicas: 1, embedded: embedded, serverLog: logger, doorkeeper: keeper}
	b.options = []nats.Option{nats.InProcessServer(embedded), nats.UserInfo(ownUser, keeper.ownPassword), nats.Timeout(greetingTimeout)}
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
