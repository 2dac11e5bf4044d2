package outbound

import (
	"context"
	"net"
	"net/netip"
	"net/url"
	"strings"
	"syscall"

	"code.dny.dev/ssrf"
)

// Guarded makes requests to URLs that a user supplied. It follows no redirect
// (a 3xx is the answer) and, unless [Options.AllowPrivate] is set, connects
// only to addresses that pass checkAddress. The address checked is the one
// dialled, so a name that changes its answer gains nothing.
//
// A proxy would resolve the name again, out of the guard's sight. So the guard
// resolves it here and asks the proxy for a tunnel to the checked address, for
// http URLs too. That needs working DNS on this machine and a proxy that allows
// CONNECT to the port; otherwise the request fails.
type Guarded struct {
	*Client
	allowPrivate bool
}

// NewGuarded returns a guarded client. It fails as [New] does.
func NewGuarded(options Options) (*Guarded, error) {
	return newGuarded(options, guard{check: checkAddress, resolve: net.DefaultResolver.LookupNetIP})
}

func newGuarded(options Options, rules guard) (*Guarded, error) {
	transport, err := options.transport()
	if err != nil {
		return nil, err
	}
	proxy, err := options.proxyURL()
	if err != nil {
		return nil, err
	}
	switch {
	case options.AllowPrivate:
	case proxy == nil:
		transport.DialContext = (&net.Dialer{Timeout: options.timeout(), Control: rules.control}).DialContext
	default:
		transport.Proxy = nil
		transport.DialContext = tunnel{rules, proxy, transport.TLSClientConfig.Clone(), options.timeout()}.dial
	}
	return &Guarded{Client: newClient(options, transport, keepRedirect), allowPrivate: options.AllowPrivate}, nil
}

// CheckURL tells early, without touching the network, that a URL can never
// work: [ErrBadURL] or [ErrPrivateAddress]. Names are judged when dialled.
func (g *Guarded) CheckURL(rawURL string) error {
	target, err := url.Parse(rawURL)
	if err != nil || !isWebURL(target) {
		return ErrBadURL
	}
	if g.allowPrivate {
		return nil
	}
	host := strings.TrimSuffix(strings.ToLower(target.Hostname()), ".")
	if host == "localhost" || strings.HasSuffix(host, ".localhost") {
		return ErrPrivateAddress
	}
	if address, err := netip.ParseAddr(host); err == nil {
		return checkAddress(address)
	}
	return nil
}

var publicOnly = ssrf.New(ssrf.WithAnyPort(), ssrf.WithAnyNetwork(),
	ssrf.WithDeniedV6Prefixes(netip.MustParsePrefix("3fff::/20"))) // Documentation, RFC 9637.

// checkAddress returns [ErrPrivateAddress] unless the address is public
// unicast. It refuses private, loopback, link-local, shared, multicast and
// reserved ranges, and those that carry an IPv4 address inside an IPv6 one
// (NAT64, 6to4, Teredo).
func checkAddress(address netip.Addr) error {
	if publicOnly.Safe("tcp", netip.AddrPortFrom(address.Unmap(), 0).String(), nil) != nil {
		return ErrPrivateAddress
	}
	return nil
}

// guard is what decides where a Guarded may connect.
type guard struct {
	check   func(netip.Addr) error
	resolve func(ctx context.Context, network, host string) ([]netip.Addr, error)
}

// control runs between resolving a name and connecting to one of its addresses.
func (g guard) control(_, address string, _ syscall.RawConn) error {
	target, err := netip.ParseAddrPort(address)
	if err != nil {
		return ErrPrivateAddress
	}
	return g.check(target.Addr())
}
