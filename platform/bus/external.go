package bus

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/mod/semver"
)

// External describes the operator's own server or cluster.
type External struct {
	// URL may list several servers, separated by commas.
	URL      string
	Replicas int

	User, Password, Token, CredentialsFile string
	CAFile, CertificateFile, KeyFile       string
}

const (
	// oldestServer brought the persist modes that the log and the feed name.
	oldestServer = "2.12.0"
	// leastPayload holds the largest commit.
	leastPayload = 1 << 20

	// A cluster that has only just started needs a moment to elect a leader.
	electionPatience = 30 * time.Second
	electionRetry    = 100 * time.Millisecond
	probeTimeout     = time.Second

	// ackPatience frees the place of a message that a lost leader never
	// acknowledged. The client has only so many, and stalls without one.
	ackPatience = 20 * time.Second
)

// Dial connects, and from then on reconnects for as long as it takes. It
// refuses a server that cannot hold Twofold's streams.
func (e External) Dial() (*Bus, error) {
	b := &Bus{Replicas: e.Replicas, url: e.URL, options: e.options()}
	if err := b.open(jetstream.WithPublishAsyncTimeout(ackPatience)); err != nil {
		b.Close()
		return nil, fmt.Errorf("connecting to NATS_URL: %w; check the address and credentials, and that the server is running", withoutAddress(err))
	}
	if len(b.conn.Servers()) > 1 {
		go b.leaveStrandedServers()
	}
	if err := b.checkServer(); err != nil {
		err = fmt.Errorf("the NATS server at %s %w", b.conn.ConnectedAddr(), err)
		b.Close()
		return nil, err
	}
	return b, nil
}

// withoutAddress keeps a password out of the complaint about a malformed URL.
func withoutAddress(err error) error {
	if _, malformed := errors.AsType[*url.Error](err); malformed {
		return errors.New("it must look like nats://host:4222, with any password in NATS_PASSWORD")
	}
	return err
}

func (b *Bus) checkServer() error {
	switch version := b.conn.ConnectedServerVersion(); {
	case semver.Compare("v"+version, "v"+oldestServer) < 0:
		return fmt.Errorf("is version %s, which is too old; upgrade it to %s or later", version, oldestServer)
	case b.conn.MaxPayload() < leastPayload:
		return fmt.Errorf("takes messages of only %d bytes; set its max_payload to 1MB or more", b.conn.MaxPayload())
	case b.Replicas > 1 && b.conn.ConnectedClusterName() == "":
		return fmt.Errorf("is not part of a cluster, so it cannot keep %d replicas; set NATS_REPLICAS=1", b.Replicas)
	}
	return b.awaitJetStream()
}

func (b *Bus) awaitJetStream() error {
	for deadline := time.Now().Add(electionPatience); ; time.Sleep(electionRetry) {
		ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
		_, err := b.JetStream.AccountInfo(ctx)
		cancel()
		switch {
		case err == nil:
			return nil
		case errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount), errors.Is(err, jetstream.ErrJetStreamNotEnabled):
			return errors.New("lacks JetStream; enable it for the server and for Twofold's account, as deploy/nats/cluster.conf does")
		case time.Now().After(deadline):
			return fmt.Errorf("has no working JetStream: %w; check that most of the cluster's servers are running, and that this user may use $JS.API.>", err)
		}
	}
}

func (e External) options() []nats.Option {
	options := []nats.Option{
		nats.MaxReconnects(-1),
		// A server that is starting or overloaded may refuse a good password.
		nats.IgnoreAuthErrorAbort(),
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
