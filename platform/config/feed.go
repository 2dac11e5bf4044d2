package config

import (
	"net/url"

	"github.com/twofold/twofold/platform/bus"
)

// Feed says how other services get events.
type Feed struct {
	// Door has no address unless consumers may connect to the embedded server.
	Door bus.Door
	// URL is where consumers are told to connect, if that is not the door's address.
	URL string
	// AllowPrivateWebhooks lets webhooks reach private and local addresses.
	AllowPrivateWebhooks bool
}

func readFeed(r *reader) Feed {
	feed := Feed{
		Door: bus.Door{
			Address:         r.address("NATS_LISTEN", ""),
			CertificateFile: r.text("NATS_LISTEN_CERT", ""),
			KeyFile:         r.text("NATS_LISTEN_KEY", ""),
		},
		URL:                  r.text("NATS_LISTEN_URL", ""),
		AllowPrivateWebhooks: r.flag("WEBHOOK_ALLOW_PRIVATE", false),
	}
	if feed.Door.Address != "" && r.text("NATS_URL", r.text("NATS_URL_FILE", "")) != "" {
		r.refuse("NATS_LISTEN", "it opens the embedded server, which does not run when NATS_URL is set; keep one of the two")
	}
	if (feed.Door.CertificateFile == "") != (feed.Door.KeyFile == "") {
		r.refuse("NATS_LISTEN_CERT", "TLS needs both NATS_LISTEN_CERT and NATS_LISTEN_KEY")
	}
	if u, err := url.Parse(feed.URL); feed.URL != "" && (err != nil || u.Hostname() == "" || (u.Scheme != "nats" && u.Scheme != "tls")) {
		r.refuse("NATS_LISTEN_URL", "it must be a full address, such as tls://twofold.example.org:4222")
	}
	return feed
}
