package bus

import (
	"context"
	"slices"
	"sync"
	"time"
)

// strandedAfter is how long a server may reach no leader before it is left.
const strandedAfter = 6 * time.Second

// openedStreams are the names of the streams in use.
type openedStreams struct {
	mu    sync.Mutex
	names []string
}

func (o *openedStreams) add(name string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !slices.Contains(o.names, name) {
		o.names = append(o.names, name)
	}
}

func (o *openedStreams) inTurn(turn int) (name string, exists bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.names) == 0 {
		return "", false
	}
	return o.names[turn%len(o.names)], true
}

// leaveStrandedServers moves to another server whenever this one is cut off from
// its cluster, until the connection is closed. Such a server still answers pings,
// so the client would stay with it for good.
func (b *Bus) leaveStrandedServers() {
	for turn, inTouch := 0, time.Now(); !b.conn.IsClosed(); turn++ {
		if !b.conn.IsConnected() || b.probe(turn) == nil {
			inTouch = time.Now()
			time.Sleep(probeTimeout)
		} else if time.Since(inTouch) > strandedAfter {
			_ = b.conn.ForceReconnect() // it fails only once closed
			inTouch = time.Now()
		}
		time.Sleep(electionRetry)
	}
}

// probe asks after each stream in turn, since any one may be holding an election.
func (b *Bus) probe(turn int) (err error) {
	ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
	defer cancel()
	if name, exists := b.opened.inTurn(turn); exists {
		_, err = FromLeader(ctx, b.JetStream, name)
	} else {
		_, err = b.JetStream.AccountInfo(ctx)
	}
	return err
}
