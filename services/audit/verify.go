package audit

import (
	"cmp"
	"context"
	"errors"

	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

// Verification is what a check of the whole log found to be sound.
type Verification struct {
	Position eventlog.Position `json:"position"`
	Hash     eventlog.Hash     `json:"hash"`
	Events   int               `json:"events"`
	// Erased counts the events whose key has been destroyed.
	Erased int `json:"erased"`
}

// Verify checks every commit's MAC and links, that every sealed part opens or
// is erased, and that the log still holds the last commit that the witness saw.
// It needs no read model, so it works on a log that stops start-up.
func Verify(ctx context.Context, log *eventlog.Log, keys *keyring.Keyring, witness *eventlog.Witness) (found Verification, err error) {
	head, err := log.AskHead(ctx)
	if err != nil {
		return found, err
	}
	tip, err := log.Walk(ctx, head, func(commit eventlog.Commit) error {
		envelopes, err := envelope.All(commit)
		for _, sealed := range envelopes {
			err = cmp.Or(err, found.count(ctx, keys, sealed))
		}
		return err
	})
	if err != nil {
		return found, err
	}
	found.Position, found.Hash = tip.Position, tip.Hash
	return found, witness.Confirm(ctx, log)
}

func (v *Verification) count(ctx context.Context, keys *keyring.Keyring, sealed envelope.Envelope) error {
	v.Events++
	if box := sealed.Record.Sealed; box != nil {
		if _, err := keys.Get(ctx, keyring.ID(box.Key)); errors.Is(err, keyring.ErrErased) {
			v.Erased++
		}
	}
	_, openErr := sealed.Open(ctx, keys)
	_, clientErr := sealed.Client(ctx, keys)
	return cmp.Or(openErr, clientErr)
}
