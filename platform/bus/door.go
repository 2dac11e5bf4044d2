package bus

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Door is where other services connect to the embedded server.
type Door struct {
	// Address is a host and port, or "" for no door.
	Address string
	// CertificateFile and KeyFile, if set, make TLS compulsory.
	CertificateFile, KeyFile string
}

// TLS reports whether connections are encrypted.
func (d Door) TLS() bool { return d.CertificateFile != "" }

const greetingTimeout = 10 * time.Second

// configure prepares the server, which still opens no port.
func (d Door) configure(options *server.Options, keeper *doorkeeper) error {
	host, port, err := net.SplitHostPort(d.Address)
	if err == nil {
		options.Port, err = strconv.Atoi(port)
	}
	if err != nil {
		return fmt.Errorf("NATS_LISTEN: %w", err)
	}
	options.Host, options.Port = host, cmp.Or(options.Port, server.RANDOM_PORT)
	options.CustomClientAuthentication = keeper
	options.AuthTimeout = greetingTimeout.Seconds()
	if !d.TLS() {
		return nil
	}
	if _, err := d.certificate(nil); err != nil {
		return fmt.Errorf("NATS_LISTEN_CERT and NATS_LISTEN_KEY must name a PEM certificate and its key: %w", err)
	}
	options.TLSConfig = &tls.Config{MinVersion: tls.VersionTLS12, GetCertificate: d.certificate}
	options.TLSTimeout = greetingTimeout.Seconds()
	return nil
}

// certificate reads the files each time, so that a renewal needs no restart.
func (d Door) certificate(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	certificate, err := tls.LoadX509KeyPair(d.CertificateFile, d.KeyFile)
	return &certificate, err
}

// OpenDoor starts to listen, on a bus that was started with a [Door]. Call
// [Bus.Admit] first: a client that is refused twice stops reconnecting.
func (b *Bus) OpenDoor() (netip.AddrPort, error) {
	b.embedded.AcceptLoop(make(chan struct{}))
	address, listening := b.embedded.Addr().(*net.TCPAddr)
	if !listening {
		return netip.AddrPort{}, fmt.Errorf("cannot listen on NATS_LISTEN: %w; stop whatever is using that address, or choose another", b.serverLog.fatal())
	}
	return address.AddrPort(), nil
}
