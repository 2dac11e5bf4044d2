package config

import (
	"net/url"
	"strings"
	"time"
)

// SignIn says how people prove who they are.
type SignIn struct {
	// FirstAdmin names the SSO or proxy identity that may make the first account.
	FirstAdmin string
	OpenID     OpenID
	GitHub     GitHub
	WebAuthn   WebAuthn
	Proxy      ReverseProxy
	Limits     Limits
	// Retention is how far back sign-in records are shown.
	Retention time.Duration
}

// OAuthClient is Twofold as a provider knows it.
type OAuthClient struct {
	ID, Secret             string
	AuthorizeURL, TokenURL string
}

// OpenID is an OpenID Connect provider. A part that is missing does not stop the
// server, which says so when someone tries to use it.
type OpenID struct {
	Client              OAuthClient
	Issuer, UserinfoURL string
	Scopes              []string
	// AdminGroup, if set, is the group whose members are the administrators.
	AdminGroup string
	CAFile     string
	SkipVerify bool
}

// GitHub is github.com, or a GitHub Enterprise server.
type GitHub struct {
	Client OAuthClient
	APIURL string
}

// WebAuthn is the relying party. Empty fields follow from the [Site].
type WebAuthn struct {
	Name, ID         string
	Origins          []string
	UserVerification string
}

// Limits are counts for one minute. Zero turns one off.
type Limits struct {
	API int
	// Import is added to API for a client that saves an import account by account.
	Import int
	// Guesses is how many wrong passwords lock out.
	Guesses int
}

const mostPerMinute = 1_000_000_000

func readSignIn(r *reader) SignIn {
	return SignIn{
		FirstAdmin: r.text("FIRST_ADMIN", ""),
		OpenID:     readOpenID(r),
		GitHub:     GitHub{Client: readOAuthClient(r, "GITHUB"), APIURL: r.text("GITHUB_API_URL", "")},
		WebAuthn:   readWebAuthn(r),
		Proxy:      readReverseProxy(r),
		Limits:     readLimits(r),
		Retention:  time.Duration(r.number("AUTHENTICATION_LOG_RETENTION", 365, 1, 36500)) * 24 * time.Hour,
	}
}

func readOAuthClient(r *reader, prefix string) OAuthClient {
	return OAuthClient{
		ID: r.text(prefix+"_CLIENT_ID", ""), Secret: r.secret(prefix + "_CLIENT_SECRET"),
		AuthorizeURL: r.text(prefix+"_AUTHORIZE_URL", ""), TokenURL: r.text(prefix+"_TOKEN_URL", ""),
	}
}

func readOpenID(r *reader) OpenID {
	provider := OpenID{
		Client: readOAuthClient(r, "OPENID"),
		Issuer: r.text("OPENID_ISSUER", ""), UserinfoURL: r.text("OPENID_USERINFO_URL", ""),
		Scopes: r.list("OPENID_SCOPES"), AdminGroup: r.text("OPENID_ADMIN_GROUP", ""),
	}
	switch verify := r.text("OPENID_HTTP_VERIFY_SSL_PEER", "true"); strings.ToLower(verify) {
	case "true", "1", "yes", "on":
	case "false", "0", "no", "off":
		provider.SkipVerify = true
	default:
		provider.CAFile = verify
	}
	return provider
}

func readWebAuthn(r *reader) WebAuthn {
	party := WebAuthn{
		Name: r.text("WEBAUTHN_NAME", ""), ID: strings.ToLower(r.text("WEBAUTHN_ID", "")), Origins: r.list("WEBAUTHN_ORIGINS"),
		UserVerification: r.choice("WEBAUTHN_USER_VERIFICATION", "preferred", "required", "discouraged"),
	}
	// 2FAuth takes a URL here too.
	if address, err := url.Parse(party.ID); err == nil && address.Hostname() != "" {
		party.ID = address.Hostname()
	}
	return party
}

func readLimits(r *reader) Limits {
	limits := Limits{
		API:     r.number("THROTTLE_API", 600, 0, mostPerMinute),
		Import:  r.number("THROTTLE_API_DURING_IMPORT", 1000, 0, mostPerMinute),
		Guesses: r.number("LOGIN_THROTTLE", 5, 0, mostPerMinute),
	}
	// Here alone, as in 2FAuth, empty and null mean off rather than the default.
	if _, set := r.env["THROTTLE_API"]; set && r.text("THROTTLE_API", "") == "" {
		limits.API = 0
	}
	return limits
}
