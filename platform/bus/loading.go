package bus

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// StartUnsynced is Start for loading much at once. The server acknowledges a
// write before it is on disk, so the caller must sync the folder itself.
func (e Embedded) StartUnsynced() (*Bus, error) {
	embedded, err := server.NewServer(&server.Options{
		ServerName: "twofold", DontListen: true, NoSigs: true, JetStream: true, StoreDir: e.Dir,
		JetStreamMaxStore: math.MaxInt64 / 2, DisableJetStreamBanner: true,
	})
	if err != nil {
		return nil, fmt.Errorf("configuring the embedded NATS server: %w", err)
	}
	logger := &serverLog{log: e.Log}
	embedded.SetLogger(logger, false, false)
	embedded.Start()
	b := &Bus{Replicas: 1, embedded: embedded, options: []nats.Option{nats.InProcessServer(embedded)}}
	b.options = append(b.options, nats.Timeout(greetingTimeout))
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
