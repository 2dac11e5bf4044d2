package app

import (
	"errors"
	"fmt"
	"log/slog"
	"os"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/keyring"
)

type masterKey struct {
	key keyring.Key
	// source tells the operator where it came from.
	source string
}

// findMasterKey makes a new key only if no data depends on an earlier one.
func findMasterKey(cfg config.Config, inUse bool, log *slog.Logger) (master masterKey, err error) {
	if cfg.Storage.MasterKey != nil {
		return masterKey{*cfg.Storage.MasterKey, "APP_KEY"}, nil
	}
	master.source = cfg.Data.MasterKey()
	master.key, err = config.ReadMasterKey(master.source)
	switch {
	case errors.Is(err, os.ErrNotExist) && inUse:
		return master, fmt.Errorf("the data is encrypted, but there is no master key: APP_KEY is not set and %s is missing; put that file back, or set APP_KEY or APP_KEY_FILE. Nothing was changed", master.source)
	case errors.Is(err, os.ErrNotExist):
		master.key = keyring.NewKey()
		if err := datadir.WriteNew(master.source, []byte(keyring.FormatMaster(master.key)+"\n")); err != nil {
			return master, fmt.Errorf("writing the master key: %w", err)
		}
		log.Warn("made a master key; without it the data cannot be read, so keep a copy. While it lies in the data folder it does not protect against anyone who can copy that folder: move it elsewhere and set APP_KEY_FILE", "file", master.source)
	case err != nil:
		return master, fmt.Errorf("%s does not hold a master key: %w; put the original file back, or set APP_KEY. Nothing was changed", master.source, err)
	}
	return master, nil
}

// withOtherMasters lists every master key that may have wrapped a stored key,
// starting with the one that is meant to wrap them all.
func withOtherMasters(cfg config.Config, main keyring.Key) ([]keyring.Key, error) {
	masters := append([]keyring.Key{main}, cfg.Storage.PreviousKeys...)
	next, err := config.ReadMasterKey(cfg.Data.NextMasterKey())
	if errors.Is(err, os.ErrNotExist) {
		return masters, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%s, from an unfinished rotation, does not hold a master key: %w; put the original file back. Nothing was changed", cfg.Data.NextMasterKey(), err)
	}
	if cfg.Storage.MasterKey != nil {
		return append(masters, next), nil
	}
	return append([]keyring.Key{next}, masters...), nil
}
