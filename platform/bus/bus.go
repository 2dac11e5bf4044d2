// Package bus connects to NATS JetStream: a server embedded in this process,
// or the operator's own.
package bus

import (
	"errors"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Bus is an open connection to JetStream.
type Bus struct {
	JetStream jetstream.JetStream
	// Replicas is how many copies each stream keeps.
	Replicas int
	// Host is nil unless the server runs in this process.
	Host Host

	url     string
	options []nats.Option
	conn    *nats.Conn
	opened  openedStreams
}

func (b *Bus) open(options ...jetstream.JetStreamOpt) (err error) {
	if b.conn, err = b.Connect("twofold"); err != nil {
		return err
	}
	b.JetStream, err = jetstream.New(b.conn, options...)
	return err
}

// Connect opens another connection, for a library that closes what it is given.
func (b *Bus) Connect(name string) (*nats.Conn, error) {
	return nats.Connect(b.url, append([]nats.Option{nats.Name(name)}, b.options...)...)
}

// Embedded reports whether the server runs in this process.
func (b *Bus) Embedded() bool { return b.Host != nil }

// Close disconnects, and stops an embedded server once it has flushed.
func (b *Bus) Close() {
	if b.conn != nil {
		b.conn.Close()
	}
	if b.Host != nil {
		b.Host.Stop()
	}
}

// LostRace reports whether a publish failed because the sequence that it
// expected had moved on.
func LostRace(err error) bool {
	const wrongLastSequenceInFlight jetstream.ErrorCode = 10164
	refused, ok := errors.AsType[*jetstream.APIError](err)
	return ok && (refused.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequence || refused.ErrorCode == wrongLastSequenceInFlight)
}
