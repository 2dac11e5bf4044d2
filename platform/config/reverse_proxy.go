package config

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// ReverseProxy is what stands between browsers and the server.
type ReverseProxy struct {
	// Trusted are the addresses whose headers are believed.
	Trusted []netip.Prefix
	// TrustAnyPeer believes whoever connects, but no hop before them.
	TrustAnyPeer bool
	// AddressHeader holds the client's address. Empty means X-Forwarded-For.
	AddressHeader string

	// SignsIn means that the proxy says who is calling, in place of cookies and tokens.
	SignsIn                 bool
	UserHeader, EmailHeader string
	LogoutURL               string
}

func readReverseProxy(r *reader) ReverseProxy {
	proxy := ReverseProxy{
		AddressHeader: headerName(r.text("PROXY_HEADER_FOR_IP", "")),
		SignsIn:       r.choice("AUTHENTICATION_GUARD", "web-guard", "reverse-proxy-guard") == "reverse-proxy-guard",
		UserHeader:    headerName(r.text("AUTH_PROXY_HEADER_FOR_USER", "REMOTE_USER")),
		EmailHeader:   headerName(r.text("AUTH_PROXY_HEADER_FOR_EMAIL", "")),
		LogoutURL:     r.text("PROXY_LOGOUT_URL", ""),
	}
	entries := r.list("TRUSTED_PROXIES")
	for _, entry := range entries {
		if entry == "*" {
			proxy.TrustAnyPeer = true
		} else if network, ok := parseNetwork(entry); ok {
			proxy.Trusted = append(proxy.Trusted, network)
		} else {
			r.refuse("TRUSTED_PROXIES", "%q is not an IP address, a range such as 10.0.0.0/8, or *", entry)
		}
	}
	if proxy.SignsIn && len(entries) == 0 {
		r.refuse("TRUSTED_PROXIES", "set it to the proxy's address; with AUTHENTICATION_GUARD=reverse-proxy-guard anyone else could claim to be any user")
	}
	return proxy
}

func parseNetwork(text string) (netip.Prefix, bool) {
	if address, err := netip.ParseAddr(text); err == nil {
		return netip.PrefixFrom(address.Unmap(), address.Unmap().BitLen()), true
	}
	network, err := netip.ParsePrefix(text)
	return network, err == nil
}

// headerName takes the CGI form too: HTTP_REMOTE_USER is Remote-User.
func headerName(name string) string {
	return http.CanonicalHeaderKey(strings.ReplaceAll(strings.TrimPrefix(strings.ToUpper(name), "HTTP_"), "_", "-"))
}

// Lists reports whether an address is one of Trusted.
func (p ReverseProxy) Lists(address netip.Addr) bool {
	return slices.ContainsFunc(p.Trusted, func(network netip.Prefix) bool { return network.Contains(address) })
}

// Trusts reports whether the headers of a connection from peer are believed.
func (p ReverseProxy) Trusts(peer netip.Addr) bool { return p.TrustAnyPeer || p.Lists(peer) }
