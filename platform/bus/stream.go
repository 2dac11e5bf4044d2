package bus

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// leaderLease is under the 4 s of silence after which NATS holds an election.
const leaderLease = 3500 * time.Millisecond

// NoMessageIDs is the duplicate window of a stream that relies on expected
// sequences instead. It is short, since a server reads its messages at each start.
const NoMessageIDs = time.Second

// Stream returns the stream that config names, creating it on disk if there is
// none. An existing stream is left as it is.
func (b *Bus) Stream(ctx context.Context, config jetstream.StreamConfig) (jetstream.Stream, error) {
	config.Storage, config.Replicas = jetstream.FileStorage, b.Replicas
	stream, err := OpenStream(ctx, b.JetStream, config)
	if err != nil {
		return nil, fmt.Errorf("opening the stream %s: %w", config.Name, err)
	}
	b.opened.add(config.Name)
	return stream, nil
}

// OpenStream returns a stream once it has a leader, creating it if there is
// none. Any number of nodes may do so at once.
func OpenStream(ctx context.Context, js jetstream.JetStream, config jetstream.StreamConfig) (jetstream.Stream, error) {
	return Patiently(ctx, func(ctx context.Context) (jetstream.Stream, error) {
		stream, err := FromLeader(ctx, js, config.Name)
		if !errors.Is(err, jetstream.ErrStreamNotFound) {
			return stream, err
		}
		if _, err := js.CreateStream(ctx, config); err != nil && !errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
			return nil, err
		}
		if stream, err = FromLeader(ctx, js, config.Name); errors.Is(err, jetstream.ErrStreamNotFound) {
			err = ErrNoLeader // its servers are still setting it up
		}
		return stream, err
	})
}

// FromLeader returns a stream as its leader describes it, or [ErrNoLeader].
// Without a leader any replica may answer, however far behind it is; and a
// leader that is cut off goes on answering long after it has been replaced.
func FromLeader(ctx context.Context, js jetstream.JetStream, name string) (jetstream.Stream, error) {
	stream, err := js.Stream(ctx, name)
	if err != nil {
		return nil, err
	}
	if info := stream.CachedInfo(); info.Config.Replicas > 1 && !leads(info.Cluster, info.Config.Replicas) {
		return nil, ErrNoLeader
	}
	return stream, nil
}

// Holds reports whether a stream has a message on a subject. The answer and the
// proof that it comes from the leader arrive together.
func Holds(ctx context.Context, js jetstream.JetStream, name, subject string) (bool, error) {
	stream, err := js.Stream(ctx, name) // a handle of its own, since Info writes to it
	if err != nil {
		return false, err
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(subject))
	if err != nil {
		return false, err
	}
	if info.Config.Replicas > 1 && !leads(info.Cluster, info.Config.Replicas) {
		return false, ErrNoLeader
	}
	return info.State.Subjects[subject] > 0, nil
}

// leads reports whether there is a leader that a majority has lately followed.
func leads(cluster *jetstream.ClusterInfo, replicas int) bool {
	if cluster == nil || cluster.Leader == "" {
		return false
	}
	inTouch := 1
	for _, follower := range cluster.Replicas {
		if follower.Active > 0 && follower.Active < leaderLease { // zero is never
			inTouch++
		}
	}
	return inTouch > replicas/2
}
