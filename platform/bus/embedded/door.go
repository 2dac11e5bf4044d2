package embedded

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/twofold/twofold/platform/bus"
)

const greetingTimeout = 10 * time.Second

// prepareDoor configures the server, which still opens no port.
func prepareDoor(options *server.Options, d bus.Door, keeper *doorkeeper) error {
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
	// The files are read each time, so that a renewal needs no restart.
	certificate := func(*tls.ClientHelloInfo) (*tls.Certificate, error) {
		pair, err := tls.LoadX509KeyPair(d.CertificateFile, d.KeyFile)
		return &pair, err
	}
	if _, err := certificate(nil); err != nil {
		return fmt.Errorf("NATS_LISTEN_CERT and NATS_LISTEN_KEY must name a PEM certificate and its key: %w", err)
	}
	options.TLSConfig = &tls.Config{MinVersion: tls.VersionTLS12, GetCertificate: certificate}
	options.TLSTimeout = greetingTimeout.Seconds()
	return nil
}

// OpenDoor implements [bus.Host].
func (h *host) OpenDoor() (netip.AddrPort, error) {
	h.server.AcceptLoop(make(chan struct{}))
	address, listening := h.server.Addr().(*net.TCPAddr)
	if !listening {
		return netip.AddrPort{}, fmt.Errorf("cannot listen on NATS_LISTEN: %w; stop whatever is using that address, or choose another", h.log.fatal())
	}
	return address.AddrPort(), nil
}
