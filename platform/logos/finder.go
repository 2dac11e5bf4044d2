// Package logos finds a service's logo: in a public collection, in an icon
// pack on disk, or behind an otpauth URI's image link. Every result has passed
// [picture.Clean].
//
// Which services a team uses is private. Downloads are cached in memory only,
// and no error holds a service's name.
package logos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/platform/picture"
)

// Where the collections live, and how much of them is remembered.
const (
	defaultSelfhURL          = "https://cdn.jsdelivr.net/gh/selfhst/icons"
	defaultDashboardIconsURL = "https://cdn.jsdelivr.net/gh/homarr-labs/dashboard-icons"
	defaultTFAIndexURL       = "https://2fa.directory/api/v3/tfa.json"
	defaultTFAImagesURL      = "https://raw.githubusercontent.com/2factorauth/twofactorauth/master/img"
	defaultCacheBytes        = 16 << 20
)

const maxSlugLength = 200

// ErrNotFound means that the source has no usable logo for the service.
var ErrNotFound = errors.New("no logo was found")

// Options configure a [Finder]. A zero field takes its default.
type Options struct {
	SelfhURL          string
	DashboardIconsURL string
	TFAIndexURL       string
	TFAImagesURL      string
	CacheBytes        int
	Now               func() time.Time
}

// Finder looks up logos in the public collections. It is safe for concurrent use.
type Finder struct {
	options Options
	client  *outbound.Client
	cache   *cache
	index   *tfaIndex
}

// New returns a finder. It makes no request until it is asked for a logo.
func New(options Options, client *outbound.Client) *Finder {
	options.SelfhURL = strings.TrimRight(cmp.Or(options.SelfhURL, defaultSelfhURL), "/")
	options.DashboardIconsURL = strings.TrimRight(cmp.Or(options.DashboardIconsURL, defaultDashboardIconsURL), "/")
	options.TFAImagesURL = strings.TrimRight(cmp.Or(options.TFAImagesURL, defaultTFAImagesURL), "/")
	if options.Now == nil {
		options.Now = time.Now
	}
	return &Finder{
		options: options,
		client:  client,
		cache:   newCache(cmp.Or(options.CacheBytes, defaultCacheBytes), options.Now),
		index:   &tfaIndex{url: cmp.Or(options.TFAIndexURL, defaultTFAIndexURL), client: client, now: options.Now},
	}
}

// Find returns the caller's own copy of a logo, or [ErrNotFound], or why the
// collection could not be asked. It returns as soon as ctx ends.
func (f *Finder) Find(ctx context.Context, query Query) (picture.Picture, error) {
	urls, err := f.candidates(ctx, query)
	if err != nil {
		return picture.Picture{}, err
	}
	for _, url := range urls {
		if logo, err := f.download(ctx, url); !errors.Is(err, ErrNotFound) {
			return logo, err
		}
	}
	return picture.Picture{}, ErrNotFound
}

func (f *Finder) candidates(ctx context.Context, query Query) ([]string, error) {
	if err := query.validate(); err != nil {
		return nil, err
	}
	name := slug(query.Service)
	if name == "" || len(name) > maxSlugLength {
		return nil, ErrNotFound
	}
	switch query.Collection {
	case TFA:
		domain, err := f.index.domain(ctx, query.Service)
		if err != nil {
			return nil, err
		}
		return []string{f.options.TFAImagesURL + "/" + domain[:1] + "/" + domain + ".svg"}, nil
	case DashboardIcons:
		return query.urls(f.options.DashboardIconsURL, name), nil
	default:
		return query.urls(f.options.SelfhURL, name), nil
	}
}

// download remembers a logo and the lack of one, but not a failure to ask.
func (f *Finder) download(ctx context.Context, url string) (picture.Picture, error) {
	logo, known := f.cache.get(url)
	if !known {
		data, err := f.client.Get(ctx, url, picture.MaxBytes)
		if err == nil {
			logo, _ = picture.Clean(data) // What is not a picture counts as missing.
		} else if outbound.Status(err) != http.StatusNotFound && !errors.Is(err, outbound.ErrTooLarge) {
			return picture.Picture{}, fmt.Errorf("download a logo: %w", err)
		}
		f.cache.put(url, logo)
	}
	if logo.Data == nil {
		return picture.Picture{}, ErrNotFound
	}
	return logo, nil
}

var notInSlug = regexp.MustCompile(`[^a-z0-9]+`)

// slug turns "Proton Mail" into "proton-mail".
func slug(service string) string {
	return strings.Trim(notInSlug.ReplaceAllString(strings.ToLower(service), "-"), "-")
}
