package bus

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/pace"
)

const attemptTimeout = 5 * time.Second

// The server's error codes for a cluster that is forming, or electing a leader.
const (
	codeNoPeers       jetstream.ErrorCode = 10005
	codeNoCluster     jetstream.ErrorCode = 10008
	codeStreamOffline jetstream.ErrorCode = 10118
)

// ErrNoLeader means that no server can speak for a stream just now.
var ErrNoLeader = errors.New("the stream has no leader")

// Patiently makes a request that is safe to repeat, and repeats it while the
// cluster elects a leader: until ctx ends, and for half a minute at most.
func Patiently[T any](ctx context.Context, request func(context.Context) (T, error)) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, electionPatience)
	defer cancel()
	for {
		attempt, cancel := context.WithTimeout(ctx, attemptTimeout)
		answer, err := request(attempt)
		cancel()
		if !passing(err) || pace.Rest(ctx, electionRetry) != nil {
			return answer, err
		}
	}
}

func passing(err error) bool {
	if refused, ok := errors.AsType[*jetstream.APIError](err); ok {
		return refused.ErrorCode == codeNoPeers || refused.ErrorCode == codeNoCluster || refused.ErrorCode == codeStreamOffline
	}
	return errors.Is(err, ErrNoLeader) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, nats.ErrNoResponders)
}

// Backoff spaces the attempts of one who keeps losing a race. A cluster refuses
// a write for as long as a rival's is undecided, which can take an election.
type Backoff struct{ losses int }

// Wait pauses twice as long as last time, up to 100 ms, or returns ctx's error.
func (b *Backoff) Wait(ctx context.Context) error {
	b.losses++
	return pace.Rest(ctx, pace.Doubling(time.Millisecond, b.losses, electionRetry))
}
