package feed

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
)

// ackWait is how long a consumer may take over an event before it is sent again.
const ackWait = 10 * time.Second

// KeepDurables makes the named durables the only ones whose names have a prefix.
// A new one starts at the first event. It returns how many events each has yet
// to acknowledge.
func (f *Feed) KeepDurables(ctx context.Context, prefix string, names []string) (behind map[string]uint64, err error) {
	behind = map[string]uint64{}
	return behind, f.withStream(ctx, func(stream jetstream.Stream) error {
		existing, err := listDurables(ctx, stream)
		for _, durable := range existing {
			if slices.Contains(names, durable.Name) {
				behind[durable.Name] = durable.NumPending + uint64(max(durable.NumAckPending, 0))
			} else if strings.HasPrefix(durable.Name, prefix) {
				err = errors.Join(err, stream.DeleteConsumer(ctx, durable.Name))
			}
		}
		for _, name := range names {
			if _, exists := behind[name]; !exists {
				behind[name] = stream.CachedInfo().State.Msgs
				err = errors.Join(err, createDurable(ctx, stream, inOrder(name)))
			}
		}
		return err
	})
}

// inOrder allows one event in flight: with more, one that is sent again would
// come after its successors.
func inOrder(name string) jetstream.ConsumerConfig {
	return jetstream.ConsumerConfig{
		Durable: name, AckPolicy: jetstream.AckExplicitPolicy, AckWait: ackWait, MaxAckPending: 1, MaxRequestExpires: bus.MaxPullWait,
	}
}

func listDurables(ctx context.Context, stream jetstream.Stream) (durables []*jetstream.ConsumerInfo, err error) {
	all := stream.ListConsumers(ctx)
	for info := range all.Info() {
		if info.Config.Durable != "" {
			durables = append(durables, info)
		}
	}
	return durables, all.Err()
}

// createDurable leaves one that exists as it is.
func createDurable(ctx context.Context, stream jetstream.Stream, config jetstream.ConsumerConfig) (err error) {
	if config.DeliverSubject != "" {
		_, err = stream.CreatePushConsumer(ctx, config)
	} else {
		_, err = stream.CreateConsumer(ctx, config)
	}
	if errors.Is(err, jetstream.ErrConsumerExists) {
		return nil
	}
	return err
}
