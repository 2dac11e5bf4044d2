// Package rotation moves every stored key to a new master key.
package rotation

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"sync"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/roster"
	"github.com/twofold/twofold/projections/state"
)

// Refusals that leave everything as it was.
var (
	ErrUnderWay = refusal.New(refusal.Conflict, "a rotation is already under way on this node")
	ErrNoNewKey = refusal.New(refusal.Rejected, "there is no new master key to rotate to: put a new one in APP_KEY and the present one in APP_PREVIOUS_KEYS, restart every node, and run this again")
	ErrOtherKey = refusal.New(refusal.Rejected, "the running server does not have this APP_KEY as its own: restart it with the new key in APP_KEY and the present one in APP_PREVIOUS_KEYS, and run this again")
)

// Service is safe for concurrent use.
type Service struct {
	keys   *keyring.Keyring
	state  *state.Store
	roster *roster.Roster
	data   datadir.Dir
	log    *slog.Logger
	// generated means that the master key is the data folder's own.
	generated bool

	running sync.Mutex
}

// New returns the service.
func New(cfg config.Config, keys *keyring.Keyring, store *state.Store, nodes *roster.Roster, log *slog.Logger) *Service {
	return &Service{keys: keys, state: store, roster: nodes, data: cfg.Data, log: log, generated: cfg.Storage.MasterKey == nil}
}

// Report is what a rotation did.
type Report struct {
	keyring.Rotation
	Master keyring.Fingerprint `json:"master"`
	// File holds the new master key, unless that is in APP_KEY.
	File string `json:"file,omitempty"`
}

// Rotate returns once no stored key is wrapped by an earlier master key. After
// a failure or a crash, running it again finishes the same rotation. If
// expected is set, it must name the new key.
func (s *Service) Rotate(ctx context.Context, caller state.Caller, expected keyring.Fingerprint) (Report, error) {
	if err := s.state.Check(ctx, caller, state.Moment.RequireOperator); err != nil {
		return Report{}, err
	}
	if !s.running.TryLock() {
		return Report{}, ErrUnderWay
	}
	defer s.running.Unlock()
	if err := s.prepare(ctx, expected); err != nil {
		return Report{}, err
	}
	report, err := s.rewrap(ctx)
	if err != nil {
		return Report{}, fmt.Errorf("the rotation is unfinished: %w. Nothing is lost: keep both master keys, and run this again", err)
	}
	s.log.Info("rotated the master key", "master", report.Master, "rewrapped", report.Rewrapped, "unreadable", report.Unreadable)
	return report, nil
}

// prepare makes sure that the new key is safe on disk and held by every node.
func (s *Service) prepare(ctx context.Context, expected keyring.Fingerprint) error {
	held := s.keys.Fingerprints()
	switch {
	case expected != "" && (s.generated || expected != held[0]):
		return ErrOtherKey
	case !s.generated && len(held) == 1:
		return ErrNoNewKey
	case !s.generated:
		return s.requireEverywhere(ctx, held[0])
	}
	next, resumed, err := s.nextGenerated()
	if err == nil {
		err = s.requireEverywhere(ctx, keyring.FingerprintOf(next))
	}
	if err == nil && !resumed {
		err = datadir.WriteNew(s.data.NextMasterKey(), []byte(keyring.FormatMaster(next)+"\n"))
	}
	if err == nil {
		s.keys.Adopt(next)
	}
	return err
}

func (s *Service) nextGenerated() (next keyring.Key, resumed bool, err error) {
	next, err = config.ReadMasterKey(s.data.NextMasterKey())
	if errors.Is(err, os.ErrNotExist) {
		return keyring.NewKey(), false, nil
	}
	return next, true, err
}

func (s *Service) requireEverywhere(ctx context.Context, master keyring.Fingerprint) error {
	others, err := s.roster.Others(ctx)
	if err != nil {
		return err
	}
	lacking := slices.DeleteFunc(others, func(node roster.Node) bool { return slices.Contains(node.Masters, master) })
	if len(lacking) > 0 {
		return refusal.Newf(refusal.Conflict, "these nodes lack the new master key, so nothing was changed: %v. Restart every node with the new key in APP_KEY and the present one in APP_PREVIOUS_KEYS; one that has died is forgotten after a minute", lacking)
	}
	return nil
}

func (s *Service) rewrap(ctx context.Context) (report Report, err error) {
	if report.Rotation, err = s.keys.Rotate(ctx); err != nil {
		return report, err
	}
	report.Master = s.keys.Fingerprints()[0]
	if !s.generated {
		return report, nil
	}
	report.File = s.data.MasterKey()
	return report, s.data.PromoteMasterKey()
}
