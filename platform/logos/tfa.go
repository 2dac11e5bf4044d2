package logos

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/singleflight"

	"github.com/twofold/twofold/platform/outbound"
)

const (
	indexLifetime = 24 * time.Hour
	indexRetry    = time.Minute
	maxIndexBytes = 16 << 20
)

var (
	errBadIndex = errors.New("it is not a list of names and domains")
	domainName  = regexp.MustCompile(`^[a-z0-9][a-z0-9.-]*$`)
)

// tfaIndex is 2fa.directory's map from service names to domains.
type tfaIndex struct {
	url    string
	client *outbound.Client
	now    func() time.Time
	loads  singleflight.Group

	mu      sync.Mutex
	domains map[string]string
	failure error
	due     time.Time
}

func (x *tfaIndex) domain(ctx context.Context, service string) (string, error) {
	// The download outlives an impatient caller, so that the next one finds it done.
	loaded := x.loads.DoChan("", func() (any, error) {
		x.refresh(context.WithoutCancel(ctx))
		return struct{}{}, nil
	})
	select {
	case <-loaded:
	case <-ctx.Done():
		return "", fmt.Errorf("load the logo index: %w", ctx.Err())
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.domains == nil {
		return "", fmt.Errorf("load the logo index: %w", x.failure)
	}
	if domain, ok := x.domains[indexKey(service)]; ok {
		return domain, nil
	}
	return "", ErrNotFound
}

// refresh runs one at a time. When it fails, the old index stays in use.
func (x *tfaIndex) refresh(ctx context.Context) {
	if x.now().Before(x.due) {
		return
	}
	domains, err := x.download(ctx)
	x.mu.Lock()
	defer x.mu.Unlock()
	if err != nil {
		x.failure, x.due = err, x.now().Add(indexRetry)
		return
	}
	x.domains, x.due = domains, x.now().Add(indexLifetime)
}

// download reads [[name, {"domain": …}], …], skipping entries of another shape.
func (x *tfaIndex) download(ctx context.Context) (map[string]string, error) {
	data, err := x.client.Get(ctx, x.url, maxIndexBytes)
	if err != nil {
		return nil, err
	}
	var entries []json.RawMessage
	if json.Unmarshal(data, &entries) != nil {
		return nil, errBadIndex
	}
	domains := make(map[string]string, len(entries))
	for _, entry := range entries {
		var name string
		var site struct {
			Domain string `json:"domain"`
		}
		if json.Unmarshal(entry, &[]any{&name, &site}) == nil && domainName.MatchString(site.Domain) {
			domains[indexKey(name)] = site.Domain
		}
	}
	return domains, nil
}

func indexKey(service string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(service)), "+", "plus")
}
