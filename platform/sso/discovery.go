package sso

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"
)

const (
	discoveryPath     = "/.well-known/openid-configuration"
	discoveryLifetime = time.Hour
)

// metadata is where a provider's endpoints are.
type metadata struct {
	Issuer       string   `json:"issuer"`
	AuthorizeURL string   `json:"authorization_endpoint"`
	TokenURL     string   `json:"token_endpoint"`
	UserinfoURL  string   `json:"userinfo_endpoint"`
	KeysURL      string   `json:"jwks_uri"`
	Scopes       []string `json:"scopes_supported"`

	expires time.Time
}

// metadata holds no lock while it asks, so a hanging provider queues nobody.
func (o *openID) metadata(ctx context.Context) (metadata, error) {
	if o.options.Issuer == "" {
		return o.withOverrides(metadata{}), nil
	}
	if known := o.discovered.Load(); known != nil && o.options.Now().Before(known.expires) {
		return *known, nil
	}
	found, err := o.discover(ctx)
	if err != nil {
		return metadata{}, err
	}
	found.expires = o.options.Now().Add(discoveryLifetime)
	o.discovered.Store(&found)
	return found, nil
}

// discover forgives a final slash, and the document's own URL given as the
// issuer. ID tokens must then name the issuer exactly as the document does.
func (o *openID) discover(ctx context.Context) (metadata, error) {
	issuer := strings.TrimSuffix(strings.TrimSuffix(o.options.Issuer, discoveryPath), "/")
	found, err := fetch[metadata](ctx, o.client, resource{name: "the discovery endpoint", url: issuer + discoveryPath})
	if err != nil {
		return metadata{}, err
	}
	if strings.TrimSuffix(found.Issuer, "/") != issuer {
		return metadata{}, misconfigured(fmt.Sprintf("the provider calls itself %.200q, which is not the configured issuer", found.Issuer))
	}
	found = o.withOverrides(found)
	return found, checkURLs(setting{"authorize URL", found.AuthorizeURL}, setting{"token URL", found.TokenURL}, setting{"provider's jwks_uri", found.KeysURL})
}

func (o *openID) withOverrides(m metadata) metadata {
	m.AuthorizeURL = cmp.Or(o.options.AuthorizeURL, m.AuthorizeURL)
	m.TokenURL = cmp.Or(o.options.TokenURL, m.TokenURL)
	m.UserinfoURL = cmp.Or(o.options.UserinfoURL, m.UserinfoURL)
	return m
}
