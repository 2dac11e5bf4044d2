package gate

import (
	"net/http"
	"net/netip"
	"strings"

	"github.com/twofold/twofold/events"
)

// maxUserAgent keeps a stranger from making the log large.
const maxUserAgent = 512

func (*Gate) client(r *http.Request) events.Client {
	client := events.Client{UserAgent: strings.ToValidUTF8(r.UserAgent()[:min(len(r.UserAgent()), maxUserAgent)], "")}
	if peer, err := netip.ParseAddrPort(r.RemoteAddr); err == nil {
		client.Address = peer.Addr().Unmap().String()
	}
	return client
}
