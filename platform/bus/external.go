package bus

import (
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
)

// External describes the operator's own server or cluster.
type External struct {
	// URL may list several servers, separated by commas.
	URL      string
	Replicas int

	User, Password, Token, CredentialsFile string
	CAFile, CertificateFile, KeyFile       string
}

// Dial connects, and from then on reconnects for as long as it takes.
func (e External) Dial() (*Bus, error) {
	b := &Bus{Replicas: e.Replicas, url: e.URL, options: e.options()}
	if err := b.open(); err != nil {
		b.Close()
		return nil, fmt.Errorf("connecting to NATS_URL: %w; check the address and credentials, and that the server is running", err)
	}
	return b, nil
}

func (e External) options() []nats.Option {
	options := []nats.Option{
		nats.MaxReconnects(-1),
		nats.ReconnectWait(250 * time.Millisecond),
		nats.PingInterval(2 * time.Second),
		// Fail at once while disconnected, rather than send stale writes later.
		nats.ReconnectBufSize(-1),
	}
	if e.User != "" {
		options = append(options, nats.UserInfo(e.User, e.Password))
	}
	if e.Token != "" {
		options = append(options, nats.Token(e.Token))
	}
	if e.CredentialsFile != "" {
		options = append(options, nats.UserCredentials(e.CredentialsFile))
	}
	if e.CAFile != "" {
		options = append(options, nats.RootCAs(e.CAFile))
	}
	if e.CertificateFile != "" {
		options = append(options, nats.ClientCert(e.CertificateFile, e.KeyFile))
	}
	return options
}
