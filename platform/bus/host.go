package bus

import (
	"net/netip"
	"time"

	"github.com/nats-io/nats.go"
)

// Host is a server that runs in this process. Package embedded has the one
// implementation, apart from here so that only who starts a server links one.
type Host interface {
	// OpenDoor starts to listen, on a server that was started with a [Door].
	// Call Admit first: a client that is refused twice stops reconnecting.
	OpenDoor() (netip.AddrPort, error)
	// Admit sets who may come in by the door, and disconnects everyone else.
	// A name must never pass from one guest to another.
	Admit(guests []Guest) error
	// Connections counts a guest's open connections.
	Connections(name string) int
	// Stop returns once the server has flushed.
	Stop()
}

// Hosted connects to a server in this process, which [Bus.Close] then stops.
func Hosted(host Host, options ...nats.Option) (*Bus, error) {
	b := &Bus{Host: host, Replicas: 1, options: options}
	if err := b.open(); err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

// Door is where other services connect to the embedded server.
type Door struct {
	// Address is a host and port, or "" for no door.
	Address string
	// CertificateFile and KeyFile, if set, make TLS compulsory.
	CertificateFile, KeyFile string
}

// TLS reports whether connections are encrypted.
func (d Door) TLS() bool { return d.CertificateFile != "" }

// Guest may pull from one durable consumer, and do nothing else.
type Guest struct {
	// Name is both its user name and the name of its durable.
	Name   string
	Stream string
	// PasswordHash is a SHA-256, which is enough for a random password.
	PasswordHash []byte
}

// MaxPullWait is the longest that a guest's pull may wait. The server forgets
// the way back to another account after two minutes.
const MaxPullWait = 90 * time.Second
