package gate

import (
	"cmp"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
)

// maxUserAgent keeps a stranger from making the log large.
const maxUserAgent = 512

func (g *Gate) client(r *http.Request) events.Client {
	client := events.Client{UserAgent: strings.ToValidUTF8(r.UserAgent()[:min(len(r.UserAgent()), maxUserAgent)], "")}
	if address := g.address(r); address.IsValid() {
		client.Address = address.String()
	}
	return client
}

// address reads forwarded addresses from the right, for as long as they were
// written by a trusted proxy. Anything further left is the client's own claim.
func (g *Gate) address(r *http.Request) netip.Addr {
	address := parseAddress(r.RemoteAddr)
	if !g.proxy.Trusts(address) {
		return address
	}
	hops := strings.Split(strings.Join(r.Header.Values(cmp.Or(g.proxy.AddressHeader, "X-Forwarded-For")), ","), ",")
	for _, hop := range slices.Backward(hops) {
		forwarded := parseAddress(strings.TrimSpace(hop))
		if !forwarded.IsValid() {
			break
		}
		if address = forwarded; !g.proxy.Lists(address) {
			break
		}
	}
	return address
}

// parseAddress takes an address with or without a port.
func parseAddress(text string) netip.Addr {
	withPort, err := netip.ParseAddrPort(text)
	address := withPort.Addr()
	if err != nil {
		address, _ = netip.ParseAddr(strings.Trim(text, "[]")) // the zero Addr is not valid
	}
	return address.Unmap().WithZone("")
}
