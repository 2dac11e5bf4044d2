package app

import (
	"errors"
	"fmt"
	"syscall"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

// withRemedy adds the way forward to a refusal to start.
func withRemedy(err error) error {
	if shortened, ok := errors.AsType[*eventlog.ShortenedError](err); ok {
		if shortened.Head == 0 {
			err = fmt.Errorf("%w. Check that NATS_URL and EVENTSTORE_URL name the stores that they did before", err)
		}
		return fmt.Errorf("%w. Restore a backup into an empty data folder; or, to carry on although deletions and revocations may be undone, start once with --accept-head=%d", err, shortened.Head)
	}
	if _, damaged := errors.AsType[*eventlog.DamageError](err); damaged {
		return fmt.Errorf("%w. Keep this data as evidence, and restore a backup into an empty data folder", err)
	}
	if errors.Is(err, keyring.ErrWrongMaster) {
		return fmt.Errorf("%w. After a rotation, set APP_KEY to the new key; if the rotation is unfinished, also put the old key in APP_PREVIOUS_KEYS and run twofold keys rotate", err)
	}
	if errors.Is(err, syscall.ENOSPC) {
		return fmt.Errorf("%w; free some space or enlarge the volume", err)
	}
	return err
}
