package signin

import (
	"context"
	"crypto/rand"
	"errors"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// SessionLifetime is how long a browser stays signed in at most.
const SessionLifetime = 90 * 24 * time.Hour

// session holds nothing personal, so deleting a user need not reach it.
type session struct {
	Actor  events.Actor `json:"actor"`
	SignIn state.SignIn `json:"sign_in"`
}

// Sessions remembers sign-ins under random secrets, on every node at once.
type Sessions struct {
	bucket *ephemeral.Bucket[session]
	writer *writer.Writer
}

// OpenSessions opens the bucket of sessions.
func OpenSessions(ctx context.Context, store *ephemeral.Store, w *writer.Writer) (*Sessions, error) {
	bucket, err := ephemeral.Open[session](ctx, store, "sessions", SessionLifetime)
	return &Sessions{bucket: bucket, writer: w}, err
}

// Start remembers a caller, and returns the secret for their cookie.
func (s *Sessions) Start(ctx context.Context, caller state.Caller) (string, error) {
	secret := rand.Text() + rand.Text()
	return secret, s.bucket.Put(ctx, secret, session{Actor: caller.Actor, SignIn: caller.SignIn})
}

// Resume returns the caller whose secret this is.
func (s *Sessions) Resume(ctx context.Context, client events.Client, secret string) (state.Caller, error) {
	entry, err := s.bucket.Get(ctx, secret)
	if err == nil && !entry.Found {
		err = state.ErrUnauthenticated
	}
	return state.Caller{Actor: entry.Value.Actor, SignIn: entry.Value.SignIn, Client: client}, err
}

// End forgets a session, and records the sign-out if it was still valid.
func (s *Sessions) End(ctx context.Context, client events.Client, secret string) error {
	entry, err := s.bucket.Take(ctx, secret)
	if err != nil || !entry.Found {
		return err
	}
	user, _ := entry.Value.Actor.User()
	caller := state.Caller{Actor: entry.Value.Actor, SignIn: entry.Value.SignIn, Client: client}
	if err := s.writer.Run(ctx, caller, writer.Record{events.SignedOut{User: user}}); !errors.Is(err, state.ErrUnauthenticated) {
		return err
	}
	return nil
}
