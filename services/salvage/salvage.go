// Package salvage is how a log carries on after it has lost its end: to a
// restore, or to a store that dropped commits.
package salvage

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// AfterRestore records that the log was restored up to a commit, unless
// something follows that commit already. So of all the nodes that start, the
// first records it.
type AfterRestore struct{ Head eventlog.Link }

// Decide implements writer.Command.
func (c AfterRestore) Decide(m state.Moment) ([]events.Event, error) {
	if err := m.RequireOperator(); err != nil || m.Tip.Link != c.Head {
		return nil, err
	}
	return []events.Event{events.InstanceRestored{}}, nil
}

// Keyless lists subjects that are living although their key is gone. Either
// their deletion was among lost commits, or the store has lost the key.
type Keyless []events.Subject

const (
	named = 10
	// perCommit keeps a commit of deletions well within its size.
	perCommit = 2000
)

// Code stands for exactly these subjects, so that an operator who accepts their
// loss, and leaves that setting in place, has not accepted any other.
func (k Keyless) Code() string {
	sum := sha256.Sum256(fmt.Append(nil, []events.Subject(k)))
	return fmt.Sprintf("%d-%x", len(k), sum[:4])
}

// Refusal tells the operator what is lost, and the two ways forward.
func (k Keyless) Refusal() error {
	return fmt.Errorf("%d keys are missing from %s, among them those of %v, which the log does not show as deleted; restore a backup into an empty data folder. Or, if they were deleted in commits that are lost, start once with --accept-lost-keys=%s to record them as deleted, users with all that they own",
		len(k), keyring.Stream, []events.Subject(k[:min(len(k), named)]), k.Code())
}

// Bury records the subjects as deleted. Users go first, as they take their
// accounts with them, and accounts their icons.
func (k Keyless) Bury(ctx context.Context, w *writer.Writer) error {
	for _, kind := range []events.SubjectKind{events.UserSubject, events.AccountSubject, events.IconSubject} {
		ofKind := slices.DeleteFunc(slices.Clone(k), func(s events.Subject) bool { return s.Kind != kind })
		for some := range slices.Chunk(ofKind, perCommit) {
			if err := w.Run(ctx, state.Operator, bury(some)); err != nil {
				return err
			}
		}
	}
	return nil
}

type bury []events.Subject

func (c bury) Decide(m state.Moment) (decided []events.Event, err error) {
	if err := m.RequireOperator(); err != nil {
		return nil, err
	}
	for _, subject := range c {
		if m.Keys.Of(subject) != "" {
			decided = append(decided, deletionOf(m, subject))
		}
	}
	return decided, nil
}

func deletionOf(m state.Moment, subject events.Subject) events.Event {
	switch subject.Kind {
	case events.UserSubject:
		return events.UserDeleted{User: events.UserID(subject.ID)}
	case events.AccountSubject:
		account, _ := m.Vault.Get(events.AccountID(subject.ID))
		return events.AccountDeleted{Account: account.ID, Owner: account.Owner}
	default:
		return events.IconDeleted{Icon: events.IconID(subject.ID)}
	}
}
