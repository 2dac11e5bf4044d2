package signin

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// SessionLifetime is how long a browser stays signed in at most.
const SessionLifetime = 90 * 24 * time.Hour

// ErrIdle means that a session has just been ended for its user's kickUserAfter.
var ErrIdle = refusal.New(refusal.Idle, "You were signed out after a time without activity.")

// session holds nothing personal, so deleting a user need not reach it.
type session struct {
	Actor    events.Actor `json:"actor"`
	SignIn   state.SignIn `json:"sign_in"`
	Presence presence     `json:"presence"`
}

// Sessions remembers sign-ins under random secrets, on every node at once.
type Sessions struct {
	bucket *ephemeral.Bucket[session]
	writer *writer.Writer
	state  *state.Store
	clock  clockwork.Clock
}

// OpenSessions opens the bucket of sessions.
func OpenSessions(ctx context.Context, shared *ephemeral.Store, w *writer.Writer, store *state.Store, clock clockwork.Clock) (*Sessions, error) {
	bucket, err := ephemeral.Open[session](ctx, shared, "sessions", SessionLifetime)
	return &Sessions{bucket: bucket, writer: w, state: store, clock: clock}, err
}

// Start remembers a caller, and returns the secret for their cookie.
func (s *Sessions) Start(ctx context.Context, caller state.Caller) (string, error) {
	secret := rand.Text() + rand.Text()
	return secret, s.bucket.Put(ctx, secret, session{Actor: caller.Actor, SignIn: caller.SignIn, Presence: presentAt(s.clock.Now())})
}

// Resume returns who a visitor is by the secret of their session, which counts
// as activity. A session that has been idle too long ends with [ErrIdle].
func (s *Sessions) Resume(ctx context.Context, visitor state.Caller, secret string) (state.Caller, error) {
	entry, err := s.bucket.Get(ctx, secret)
	now := s.clock.Now()
	if err != nil || !entry.Found || now.Sub(entry.Value.SignIn.At) >= SessionLifetime {
		return visitor, cmp.Or(err, error(state.ErrUnauthenticated))
	}
	caller := visitor
	caller.Actor, caller.SignIn = entry.Value.Actor, entry.Value.SignIn
	if entry.Value.Presence.current(now) {
		return caller, nil
	}
	patience, err := state.Query(ctx, s.state, caller, func(m state.Moment) (time.Duration, error) {
		return time.Duration(preferences.KickUserAfter.Of(m.Preferences(m.Me))) * time.Minute, m.RequireUser()
	})
	if err != nil {
		return visitor, err
	}
	if patience > 0 && now.Sub(entry.Value.Presence.Active) > patience {
		return visitor, cmp.Or(s.End(ctx, visitor.Client, secret), error(ErrIdle))
	}
	s.touch(ctx, caller, entry, now)
	return caller, nil
}

// touch writes only over the entry that was read, so it cannot undo a sign-out,
// and of parallel requests one records the visit.
func (s *Sessions) touch(ctx context.Context, caller state.Caller, entry ephemeral.Entry[session], now time.Time) {
	renewed, visited := entry.Value.Presence.renewed(now)
	touched := session{Actor: caller.Actor, SignIn: caller.SignIn, Presence: renewed}
	if s.bucket.Replace(ctx, entry, touched) == nil && visited {
		noteVisit(ctx, s.writer, caller)
	}
}

// End forgets a session, and records the sign-out if it was still valid.
func (s *Sessions) End(ctx context.Context, client events.Client, secret string) error {
	entry, err := s.bucket.Take(ctx, secret)
	if err != nil || !entry.Found {
		return err
	}
	user, _ := entry.Value.Actor.User()
	caller := state.Caller{Actor: entry.Value.Actor, SignIn: entry.Value.SignIn, Client: client, AboutCredentials: true}
	if err := s.writer.Run(ctx, caller, writer.Record{events.SignedOut{User: user}}); !errors.Is(err, state.ErrUnauthenticated) {
		return err
	}
	return nil
}

// Forget drops a session that another has replaced.
func (s *Sessions) Forget(ctx context.Context, secret string) error {
	_, err := s.bucket.Take(ctx, secret)
	return err
}
