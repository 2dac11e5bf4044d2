package iconstore

import (
	"os"
	"sync"
	"time"
)

// fewNames is how many files are quicker to ask about than to list.
const fewNames = 16

// Listing remembers which files a folder holds, for as long as the folder's
// time of change stays the same. It is safe for concurrent use.
type Listing struct {
	Folder Folder

	mu      sync.Mutex
	changed time.Time
	names   map[string]bool // replaced, never altered
}

// Checker returns [Folder.Has] for one goroutine that may ask about many files
// in a moment.
func (l *Listing) Checker() func(name string) bool {
	var asked int
	var names map[string]bool
	return func(name string) bool {
		if asked++; asked == fewNames {
			names = l.current()
		}
		if names == nil {
			return l.Folder.Has(name)
		}
		return names[name]
	}
}

// current returns nil if no listing can be trusted.
func (l *Listing) current() map[string]bool {
	info, err := os.Stat(string(l.Folder))
	if err != nil || !settled(info.ModTime()) {
		return nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.changed.Equal(info.ModTime()) {
		names, err := l.Folder.Names()
		if err != nil {
			return nil
		}
		l.changed, l.names = info.ModTime(), make(map[string]bool, len(names))
		for _, name := range names {
			l.names[name] = true
		}
	}
	return l.names
}

// settled reports whether another change would be given a later time. File
// systems count in ticks, which on some are two seconds long.
func settled(changed time.Time) bool {
	if changed.Nanosecond() == 0 {
		return time.Since(changed) > 2*time.Second
	}
	return time.Since(changed) > 100*time.Millisecond
}
