package app

import (
	"errors"
	"fmt"
	"syscall"

	"github.com/twofold/twofold/platform/eventlog"
)

// withRemedy adds the way forward to a refusal to start.
func withRemedy(err error) error {
	if shortened, ok := errors.AsType[*eventlog.ShortenedError](err); ok {
		return fmt.Errorf("%w. Restore a backup into an empty data folder; or, to carry on although deletions and revocations may be undone, start once with --accept-head=%d", err, shortened.Head)
	}
	if _, damaged := errors.AsType[*eventlog.DamageError](err); damaged {
		return fmt.Errorf("%w. Keep this data as evidence, and restore a backup into an empty data folder", err)
	}
	if errors.Is(err, syscall.ENOSPC) {
		return fmt.Errorf("%w; free some space or enlarge the volume", err)
	}
	return err
}
