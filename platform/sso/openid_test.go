package sso_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/platform/sso"
	"github.com/twofold/twofold/platform/sso/ssotest"
)

var (
	ada     = ssotest.User{Subject: "ada-1", Name: "Ada", Nickname: "ada", Email: "ada@example.org"}
	usual   = sso.Request{RedirectURL: "http://127.0.0.1/callback"}
	fresh   = sso.Request{RedirectURL: usual.RedirectURL, Fresh: true}
	longAgo = time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)
)

func client(t *testing.T) *outbound.Client {
	t.Helper()
	c, err := outbound.New(outbound.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func startOpenID(t *testing.T) (*ssotest.OpenID, *sso.Provider) {
	t.Helper()
	site := ssotest.StartOpenID(t, func() time.Time { return longAgo })
	return site, sso.NewOpenID(site.Options(), client(t))
}

func begin(t *testing.T, provider *sso.Provider, request sso.Request) (sso.Attempt, url.Values) {
	t.Helper()
	location, attempt, err := provider.Begin(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return attempt, ssotest.Visit(t, location).Query()
}

func signIn(t *testing.T, provider *sso.Provider, request sso.Request) (sso.Identity, error) {
	t.Helper()
	attempt, callback := begin(t, provider, request)
	return provider.Finish(t.Context(), attempt, callback)
}

func wantError(t *testing.T, err, kind error, cause string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v; want %v: %s", err, kind, cause)
		return
	}
	for _, private := range []string{"ada", "eyJ", "hush", ssotest.ClientSecret} {
		if strings.Contains(err.Error(), private) {
			t.Errorf("%q is in %q", private, err)
		}
	}
}

func TestSignInByDiscoveryOrByURLs(t *testing.T) {
	site, _ := startOpenID(t)
	slashed := site.Options()
	slashed.Issuer += "/"
	for _, options := range []sso.OpenIDOptions{site.Options(), slashed, site.OptionsByURL()} {
		for _, groups := range [][]string{nil, {}, {"admins", "ops"}} {
			user := ada
			user.Groups, user.Unverified = groups, groups == nil
			site.Queue(user)
			want := sso.Identity{
				Provider: "openid", Subject: "ada-1", Name: "Ada", Nickname: "ada", Email: "ada@example.org",
				EmailVerified: !user.Unverified, Groups: groups, HasGroups: groups != nil,
			}
			if options.Issuer != "" {
				want.AuthenticatedAt = longAgo
			}
			if got, err := signIn(t, sso.NewOpenID(options, client(t)), usual); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v, %v; want %+v", got, err, want)
			}
		}
	}
}

func TestTheGroupsScopeIsAskedForOnlyWhereOffered(t *testing.T) {
	site, _ := startOpenID(t)
	for want, options := range map[string]sso.OpenIDOptions{"openid profile email groups": site.Options(), "openid profile email": site.OptionsByURL()} {
		options.Groups = true
		begin(t, sso.NewOpenID(options, client(t)), usual)
		if got := site.LastAuthorization().Get("scope"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAMisbehavingProviderIsRefused(t *testing.T) {
	site, provider := startOpenID(t)
	for fault, cause := range map[ssotest.Fault]string{
		ssotest.WrongIssuer: "wrong issuer", ssotest.WrongAudience: "wrong audience", ssotest.WrongParty: "another client",
		ssotest.WrongSignature: "no valid signature", ssotest.Unsigned: "no valid signature", ssotest.NoIDToken: "no ID token",
		ssotest.WrongNonce: "wrong nonce", ssotest.NoNonce: "wrong nonce", ssotest.Expired: "has expired",
		ssotest.WrongSubject: "different subjects",
	} {
		user := ada
		user.Fault = fault
		site.Queue(user)
		_, err := signIn(t, provider, usual)
		wantError(t, err, sso.ErrRefused, cause)
	}
	site.Queue(ssotest.User{Email: ada.Email})
	_, err := signIn(t, sso.NewOpenID(site.OptionsByURL(), client(t)), usual)
	wantError(t, err, sso.ErrRefused, "no subject")
}

func TestAFreshSignIn(t *testing.T) {
	site, provider := startOpenID(t)
	for fault, want := range map[ssotest.Fault]time.Time{ssotest.NoFault: longAgo, ssotest.NoAuthTime: {}} {
		site.Queue(ssotest.User{Subject: "ada", Fault: fault})
		got, err := signIn(t, provider, fresh)
		if asked := site.LastAuthorization(); err != nil || !got.AuthenticatedAt.Equal(want) || asked.Get("prompt") != "login" || asked.Get("max_age") != "0" {
			t.Errorf("got %+v, %v after %v", got, err, asked)
		}
	}
	stale := ssotest.User{Subject: "ada", Fault: ssotest.StaleSignIn}
	site.Queue(stale)
	_, err := signIn(t, provider, fresh)
	wantError(t, err, sso.ErrRefused, "fresh sign-in")
	site.Queue(stale)
	if _, err := signIn(t, provider, usual); err != nil {
		t.Errorf("an old sign-in is enough when no fresh one is asked for: %v", err)
	}
}

func TestDiscoveryIsLazyAndRetried(t *testing.T) {
	site, provider := startOpenID(t)
	if provider.Check() != nil || site.Requests() != 0 {
		t.Errorf("before first use: %v, %d requests", provider.Check(), site.Requests())
	}
	site.SetDown(true)
	_, _, err := provider.Begin(t.Context(), usual)
	wantError(t, err, sso.ErrUnreachable, "discovery endpoint answered 503")

	site.SetDown(false)
	site.Queue(ada)
	attempt, callback := begin(t, provider, usual)
	site.Close()
	_, err = provider.Finish(t.Context(), attempt, callback)
	wantError(t, err, sso.ErrUnreachable, "token endpoint at 127.0.0.1")
}

func TestMisconfigurationIsNamed(t *testing.T) {
	site, _ := startOpenID(t)
	for cause, spoil := range map[string]func(*sso.OpenIDOptions){
		"client secret is not set":             func(o *sso.OpenIDOptions) { o.ClientSecret = "" },
		"issuer is not set":                    func(o *sso.OpenIDOptions) { o.Issuer = "" },
		"token URL is not set":                 func(o *sso.OpenIDOptions) { *o = site.OptionsByURL(); o.TokenURL = "" },
		"issuer is not an http":                func(o *sso.OpenIDOptions) { o.Issuer = "hush" },
		"discovery endpoint answered 404":      func(o *sso.OpenIDOptions) { o.Issuer += "/other" },
		"not the configured issuer":            func(o *sso.OpenIDOptions) { o.Issuer = strings.Replace(o.Issuer, "127.0.0.1", "localhost", 1) },
		"answered unauthorized_client":         func(o *sso.OpenIDOptions) { o.ClientID = "other" },
		"endpoint answered invalid_client":     func(o *sso.OpenIDOptions) { o.ClientSecret = "hush" },
		"userinfo endpoint answered 404":       func(o *sso.OpenIDOptions) { o.UserinfoURL = o.Issuer + "/other?hush" },
		"answer that is not the expected JSON": func(o *sso.OpenIDOptions) { o.TokenURL = o.Issuer + "/.well-known/jwks.json" },
	} {
		options := site.Options()
		spoil(&options)
		provider := sso.NewOpenID(options, client(t))
		site.Queue(ada)
		location, attempt, err := provider.Begin(t.Context(), usual)
		if err == nil {
			_, err = provider.Finish(t.Context(), attempt, ssotest.Visit(t, location).Query())
		}
		wantError(t, err, sso.ErrMisconfigured, cause)
	}
}

func TestAProviderThatWantsTheSecretInAHeader(t *testing.T) {
	site, _ := startOpenID(t)
	options := site.Options()
	behind, err := url.Parse(site.OptionsByURL().TokenURL)
	if err != nil {
		t.Fatal(err)
	}
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		id, secret, ok := r.BasicAuth()
		if !ok {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		(&httputil.ReverseProxy{Rewrite: func(p *httputil.ProxyRequest) {
			p.Out.URL = behind.ResolveReference(&url.URL{RawQuery: url.Values{"client_id": {id}, "client_secret": {secret}}.Encode()})
		}}).ServeHTTP(w, r)
	}))
	defer front.Close()
	options.TokenURL = front.URL
	site.Queue(ada)
	if got, err := signIn(t, sso.NewOpenID(options, client(t)), usual); err != nil || got.Subject != ada.Subject {
		t.Errorf("got %+v, %v", got, err)
	}
}
