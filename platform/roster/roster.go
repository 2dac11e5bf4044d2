// Package roster lists the nodes that are serving from one NATS store, so that
// a rotation or a restore does not pull the keys from under one of them.
package roster

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/keyring"
)

const (
	// streamName holds each node's latest entry.
	streamName = "TWOFOLD_NODES"
	// Interval is how often a node must renew its entry.
	Interval = 10 * time.Second

	subjectPrefix = "twofold.nodes."
	// lifetime is how long the entry of a node that has died remains.
	lifetime = time.Minute
)

// Node is one entry.
type Node struct {
	Host    string                `json:"host"`
	Data    string                `json:"data"`
	Masters []keyring.Fingerprint `json:"masters"`
}

// String names the node to an operator.
func (n Node) String() string { return n.Host + ":" + n.Data }

func (n Node) subject() string {
	sum := sha256.Sum256([]byte(n.String()))
	return subjectPrefix + hex.EncodeToString(sum[:16])
}

// Roster is one node's access to the list.
type Roster struct {
	js     jetstream.JetStream
	stream jetstream.Stream // nil on an embedded server, which no other node can reach
	self   Node
}

// Open returns the roster as the node with this data folder sees it.
func Open(ctx context.Context, b *bus.Bus, data datadir.Dir) (*Roster, error) {
	if b.Embedded() {
		return new(Roster), nil
	}
	host, hostErr := os.Hostname()
	folder, folderErr := filepath.Abs(string(data))
	stream, err := b.Stream(ctx, jetstream.StreamConfig{Name: streamName, Subjects: []string{subjectPrefix + "*"}, MaxMsgsPerSubject: 1, MaxAge: lifetime})
	return &Roster{js: b.JetStream, stream: stream, self: Node{Host: host, Data: folder}}, errors.Join(hostErr, folderErr, err)
}

// Enter adds or renews this node's entry.
func (r *Roster) Enter(ctx context.Context, masters []keyring.Fingerprint) error {
	if r.stream == nil {
		return nil
	}
	entry, _ := json.Marshal(Node{r.self.Host, r.self.Data, masters}) // strings always encode
	if _, err := r.js.Publish(ctx, r.self.subject(), entry); err != nil {
		return fmt.Errorf("entering this node in %s: %w", streamName, err)
	}
	return nil
}

// Leave removes this node's entry.
func (r *Roster) Leave(ctx context.Context) error {
	if r.stream == nil {
		return nil
	}
	return r.stream.Purge(ctx, jetstream.WithPurgeSubject(r.self.subject()))
}

// Others returns the other nodes that have been heard of in the last minute.
func (r *Roster) Others(ctx context.Context) (others []Node, err error) {
	for next := uint64(1); r.stream != nil; {
		msg, err := r.stream.GetMsg(ctx, next, jetstream.WithGetMsgSubject(subjectPrefix+"*"))
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			break
		}
		var node Node
		if err == nil {
			err = json.Unmarshal(msg.Data, &node)
		}
		if err != nil {
			return nil, fmt.Errorf("reading %s: %w", streamName, err)
		}
		if msg.Subject != r.self.subject() {
			others = append(others, node)
		}
		next = msg.Sequence + 1
	}
	return others, nil
}
