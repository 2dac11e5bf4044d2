package logos

import (
	"bytes"
	"container/list"
	"sync"
	"time"

	"github.com/twofold/twofold/platform/picture"
)

const (
	cacheLifetime = 24 * time.Hour
	entryOverhead = 256 // So that remembered misses are bounded too.
)

// cache keeps the most recently used downloads within a budget of bytes. It
// copies on the way in and out. An empty picture records a miss.
type cache struct {
	now func() time.Time

	mu     sync.Mutex
	free   int
	recent list.List
	byURL  map[string]*list.Element
}

type cached struct {
	url     string
	logo    picture.Picture
	expires time.Time
}

func (c cached) size() int { return len(c.url) + len(c.logo.Data) + entryOverhead }

func newCache(budget int, now func() time.Time) *cache {
	return &cache{now: now, free: budget, byURL: map[string]*list.Element{}}
}

func (c *cache) get(url string) (picture.Picture, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	element, ok := c.byURL[url]
	if !ok {
		return picture.Picture{}, false
	}
	entry, _ := element.Value.(cached)
	if !c.now().Before(entry.expires) {
		c.remove(element)
		return picture.Picture{}, false
	}
	c.recent.MoveToFront(element)
	entry.logo.Data = bytes.Clone(entry.logo.Data)
	return entry.logo, true
}

func (c *cache) put(url string, logo picture.Picture) {
	logo.Data = bytes.Clone(logo.Data)
	entry := cached{url: url, logo: logo, expires: c.now().Add(cacheLifetime)}
	c.mu.Lock()
	defer c.mu.Unlock()
	if old, ok := c.byURL[url]; ok {
		c.remove(old)
	}
	c.byURL[url] = c.recent.PushFront(entry)
	c.free -= entry.size()
	for c.free < 0 && c.recent.Len() > 0 {
		c.remove(c.recent.Back())
	}
}

func (c *cache) remove(element *list.Element) {
	entry, _ := c.recent.Remove(element).(cached)
	delete(c.byURL, entry.url)
	c.free += entry.size()
}
