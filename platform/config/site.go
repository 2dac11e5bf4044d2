package config

import (
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // APP_TIMEZONE must not depend on what the machine has
)

// Site is the installation as browsers see it. Links are built from it, and
// never from a request's Host.
type Site struct {
	Name string
	// Origin is the scheme, host and port of APP_URL.
	Origin string
	// Prefix is "" or the path, such as "/2fa", under which all routes lie.
	Prefix string
	// Zone is that of the few times that the API writes without naming one.
	Zone *time.Location
	// SecureCookies keeps cookies off plain HTTP.
	SecureCookies bool
	// ContentSecurityPolicy is false if pages are to be sent without one.
	ContentSecurityPolicy bool
	// Local means that both the listener and Origin are on loopback.
	Local bool
}

var plainPath = regexp.MustCompile(`^(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*$`)

func readSite(r *reader) Site {
	site := Site{Name: r.text("APP_NAME", "Twofold"), Zone: readZone(r)}
	public, _ := url.Parse(r.webURL("APP_URL", "")) // webURL has parsed it
	if public.Host != "" {
		site.Origin = public.Scheme + "://" + strings.ToLower(public.Host)
	}
	if folder := strings.Trim(r.text("APP_SUBDIRECTORY", public.Path), "/"); folder != "" {
		site.Prefix = "/" + folder
	}
	if !plainPath.MatchString(site.Prefix) {
		r.refuse("APP_SUBDIRECTORY", "%q is not a path of letters, digits and - _ . ~", site.Prefix)
	}
	site.SecureCookies = r.flag("SESSION_SECURE_COOKIE", public.Scheme == "https")
	site.ContentSecurityPolicy = r.flag("CONTENT_SECURITY_POLICY", true)
	return site
}

func readZone(r *reader) *time.Location {
	name := r.text("APP_TIMEZONE", "UTC")
	zone, err := time.LoadLocation(name)
	if err != nil {
		r.refuse("APP_TIMEZONE", "%q is not a time zone, such as Europe/Paris", name)
	}
	return zone
}

// ListeningOn completes the site once its listener's address is known.
func (s Site) ListeningOn(address netip.AddrPort) Site {
	ip := address.Addr().Unmap()
	if s.Origin == "" {
		// Passkeys need a name rather than an address.
		host := "localhost"
		if !ip.IsUnspecified() && ip != netip.IPv6Loopback() && ip != netip.AddrFrom4([4]byte{127, 0, 0, 1}) {
			host = ip.String()
		}
		s.Origin = "http://" + net.JoinHostPort(host, strconv.Itoa(int(address.Port())))
	}
	_, host, _ := strings.Cut(s.Origin, "://")
	s.Local = ip.IsLoopback() && IsLoopback(host)
	return s
}

// Path returns a route's path as browsers must ask for it.
func (s Site) Path(route string) string { return s.Prefix + route }

// Link returns a route's full address.
func (s Site) Link(route string) string { return s.Origin + s.Path(route) }

// IsLoopback reports whether a host, with or without a port, is this machine.
func IsLoopback(host string) bool {
	name := strings.ToLower((&url.URL{Host: host}).Hostname())
	ip, err := netip.ParseAddr(name)
	return name == "localhost" || (err == nil && ip.Unmap().IsLoopback())
}
