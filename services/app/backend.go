package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

// backEnd is a choice of stores, as the data folder notes it.
type backEnd string

const (
	embeddedNATS   backEnd = "embedded"
	ownNATS        backEnd = "nats"
	withEventStore backEnd = "+eventstore"
)

func backEndOf(cfg config.Config) backEnd {
	chosen := embeddedNATS
	if cfg.Storage.NATS.URL != "" {
		chosen = ownNATS
	}
	if cfg.Storage.EventStoreURL != "" {
		chosen += withEventStore
	}
	return chosen
}

func (b backEnd) String() string {
	return strings.NewReplacer(
		string(embeddedNATS), "the embedded NATS server",
		string(ownNATS), "the NATS server at NATS_URL",
		string(withEventStore), " and EventStoreDB at EVENTSTORE_URL",
	).Replace(string(b))
}

var (
	errRestoreUnfinished = errors.New("a restore into this store did not finish; run twofold restore again with the same backup, and it will carry on")
	errLogElsewhere      = errors.New("the log is empty, but " + keyring.Stream + " holds users' keys, so the log is elsewhere or lost; set EVENTSTORE_URL as the other nodes have it, or restore a backup into an empty store. To begin again with nothing, start once with --accept-head=0")
)

// checkBackEnd refuses to begin an empty instance where there has been one.
func (s stores) checkBackEnd(ctx context.Context, cfg config.Config, seen eventlog.Position) error {
	if s.restored != nil && !s.restored.Finished {
		return errRestoreUnfinished
	}
	if s.head > 0 {
		return nil
	}
	last, err := lastBackEnd(cfg.Data)
	switch {
	case err != nil:
		return err
	case seen > 0 && last != "" && last != backEndOf(cfg):
		return fmt.Errorf("the data folder %s belongs to a log of %d commits in %s, but the settings name another back end, %s, whose log is empty; set NATS_URL and EVENTSTORE_URL as they were, or move with twofold backup and twofold restore. Nothing was changed", cfg.Data, seen, last, backEndOf(cfg))
	case seen > 0 || last != "" || cfg.Storage.AcceptHead == 0:
		return nil // the witness speaks for a folder that has been used
	}
	inUse, err := s.keys.HasSubjects(ctx)
	if inUse {
		return errLogElsewhere
	}
	return err
}

func lastBackEnd(data datadir.Dir) (backEnd, error) {
	text, err := os.ReadFile(data.BackEnd())
	if errors.Is(err, os.ErrNotExist) {
		return "", nil
	}
	return backEnd(strings.TrimSpace(string(text))), err
}

func rememberBackEnd(cfg config.Config) error {
	if last, err := lastBackEnd(cfg.Data); err != nil || last == backEndOf(cfg) {
		return err
	}
	return datadir.Replace(cfg.Data.BackEnd(), []byte(backEndOf(cfg)+"\n"))
}
