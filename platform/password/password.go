// Package password hashes passwords with Argon2id, a few at a time, so that a
// crowd of sign-ins can take neither all the memory nor every core.
package password

import (
	"context"
	"crypto/rand"
	"errors"
	"runtime"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/bcrypt"

	"github.com/twofold/twofold/platform/refusal"
)

const (
	maxWaiting = 256
	// An idle server makes no garbage, so nothing else would collect a hash's.
	releaseAfter = 2 * time.Second
)

// ErrBusy means that too many passwords are waiting to be hashed.
var ErrBusy = refusal.New(refusal.Unavailable, "Too many people are signing in at once. Try again in a moment.")

// Cost is the work that one hash takes.
type Cost struct {
	MemoryKiB uint32
	Passes    uint32
	Lanes     uint8
}

// Recommended is OWASP's first choice for Argon2id.
var Recommended = Cost{MemoryKiB: 19 << 10, Passes: 2, Lanes: 1}

// Hasher is safe for concurrent use.
type Hasher struct {
	cost    Cost
	turns   chan struct{}
	waiting atomic.Int32
	release *time.Timer
}

// NewHasher leaves half of the cores to other work.
func NewHasher(cost Cost) *Hasher {
	release := time.AfterFunc(releaseAfter, debug.FreeOSMemory)
	release.Stop()
	return &Hasher{cost: cost, turns: make(chan struct{}, min(max(runtime.GOMAXPROCS(0)/2, 1), 4)), release: release}
}

// Hash returns a salted hash in the PHC string format.
func (h *Hasher) Hash(ctx context.Context, password string) (hash string, err error) {
	err = h.inTurn(ctx, func() {
		digest := h.fresh()
		digest.sum = digest.of(password)
		hash = digest.String()
	})
	return hash, err
}

// Matches checks a password against an Argon2 or bcrypt hash. Any other hash,
// such as the empty one of an unknown user, takes as long and never matches.
func (h *Hasher) Matches(ctx context.Context, hash, password string) (matches bool, err error) {
	err = h.inTurn(ctx, func() {
		if strings.HasPrefix(hash, "$2") {
			// PHP, which made these hashes, ignores all past 72 bytes.
			matches = bcrypt.CompareHashAndPassword([]byte(hash), []byte(password[:min(len(password), 72)])) == nil
		} else if digest, known := parseArgon(hash); known {
			matches = digest.matches(password)
		} else {
			h.fresh().of(password)
		}
	})
	return matches, err
}

// Outdated reports whether a hash was made otherwise than Hash makes them now.
func (h *Hasher) Outdated(hash string) bool {
	digest, known := parseArgon(hash)
	return !known || digest.variant != argon2id || digest.cost.MemoryKiB < h.cost.MemoryKiB
}

func (h *Hasher) fresh() argonDigest {
	digest := argonDigest{variant: argon2id, cost: h.cost, salt: make([]byte, 16), sum: make([]byte, 32)}
	_, _ = rand.Read(digest.salt) // never fails
	return digest
}

func (h *Hasher) inTurn(ctx context.Context, work func()) error {
	defer h.waiting.Add(-1)
	if h.waiting.Add(1) > maxWaiting {
		return ErrBusy
	}
	select {
	case h.turns <- struct{}{}:
		defer func() { <-h.turns }()
		work()
		if h.cost.MemoryKiB >= Recommended.MemoryKiB {
			h.release.Reset(releaseAfter)
		}
		return nil
	case <-ctx.Done():
		return errors.Join(ErrBusy, ctx.Err())
	}
}
