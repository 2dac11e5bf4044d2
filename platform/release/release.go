// Package release asks for the product's newest stable release and compares versions.
package release

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"golang.org/x/mod/semver"

	"github.com/twofold/twofold/platform/outbound"
)

// DefaultURL is where the project's newest release is published.
const DefaultURL = "https://api.github.com/repos/twofold/twofold/releases/latest"

// Outcomes of a check that callers may tell apart.
var (
	ErrNoRelease   = errors.New("no stable release has been published")
	ErrRateLimited = errors.New("the release server's rate limit is reached")
	ErrBadAnswer   = errors.New("the release server's answer is neither a release nor a list of releases")
)

// Release is a published stable version.
type Release struct {
	// Version is the semantic version, without a leading v.
	Version string
	// Tag is the version as it was published.
	Tag string
	// URL is the https address of the release's page, or "".
	URL string
}

// Checker asks for releases. It is safe for concurrent use.
type Checker struct {
	url    string
	client *outbound.Client
}

// New returns a checker of a URL that answers as GitHub's /releases or
// /releases/latest does. It makes no request until it is asked.
func New(url string, client *outbound.Client) *Checker {
	return &Checker{url: url, client: client}
}

// Latest returns the highest release that is neither a draft nor a pre-release.
func (c *Checker) Latest(ctx context.Context) (Release, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.url, http.NoBody)
	if err != nil {
		return Release{}, fmt.Errorf("ask for releases: %w", outbound.ErrBadURL)
	}
	request.Header.Set("Accept", "application/vnd.github+json")
	response, err := c.client.Do(request)
	if err != nil {
		return Release{}, fmt.Errorf("ask for releases: %w", err)
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return Release{}, statusFailure(response)
	}
	body, err := io.ReadAll(response.Body)
	if err != nil {
		return Release{}, fmt.Errorf("read the releases: %w", err)
	}
	return newest(body)
}

func statusFailure(response *http.Response) error {
	status, header := response.StatusCode, response.Header
	exhausted := header.Get("X-RateLimit-Remaining") == "0"
	switch {
	case status == http.StatusNotFound:
		return errors.New("no stable release has been published, or the release URL is wrong (404)")
	case status == http.StatusTooManyRequests, status == http.StatusForbidden && (exhausted || header.Get("Retry-After") != ""):
		if reset, err := strconv.ParseInt(header.Get("X-RateLimit-Reset"), 10, 64); err == nil && exhausted {
			return fmt.Errorf("%w until %s", ErrRateLimited, time.Unix(reset, 0).UTC().Format(time.RFC3339))
		}
		return ErrRateLimited
	}
	return fmt.Errorf("the release server answered %s", outbound.StatusText(status))
}

type published struct {
	Tag        string `json:"tag_name"`
	URL        string `json:"html_url"`
	Draft      bool   `json:"draft"`
	Prerelease bool   `json:"prerelease"`
}

func newest(body []byte) (Release, error) {
	var all []published
	if json.Unmarshal(body, &all) != nil {
		all = make([]published, 1)
		if json.Unmarshal(body, &all[0]) != nil || all[0].Tag == "" {
			return Release{}, ErrBadAnswer
		}
	}
	var best published
	for _, one := range all {
		version := canonical(one.Tag)
		if !one.Draft && !one.Prerelease && semver.Prerelease(version) == "" && semver.Compare(version, canonical(best.Tag)) > 0 {
			best = one
		}
	}
	if best.Tag == "" {
		return Release{}, ErrNoRelease
	}
	if !strings.HasPrefix(best.URL, "https://") {
		best.URL = ""
	}
	return Release{Version: canonical(best.Tag)[1:], Tag: strings.TrimSpace(best.Tag), URL: best.URL}, nil
}
