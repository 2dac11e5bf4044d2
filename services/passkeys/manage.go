package passkeys

import (
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// MaxNameLength limits a passkey's name, in characters.
const MaxNameLength = 255

// Refusals of managing passkeys.
var (
	ErrUnknownPasskey = refusal.New(refusal.NotFound, "There is no such passkey.")
	ErrSuspended      = refusal.New(refusal.Forbidden, "Passkeys are not available while this site uses single sign-on only.")
)

func requireManager(m state.Moment) error {
	if err := m.RequireSignIn(); err != nil || !m.HeldToSSO(m.Me) {
		return err
	}
	return ErrSuspended
}

func checkName(name string) error {
	if utf8.RuneCountInString(name) > MaxNameLength {
		return refusal.Field("name", fmt.Sprintf("The name may have at most %d characters.", MaxNameLength))
	}
	return nil
}

// Reference names a passkey as browsers and 2FAuth's API do: by its credential
// ID, in base64url.
func Reference(passkey credentialview.Passkey) string {
	return base64.RawURLEncoding.EncodeToString(passkey.CredentialID)
}

func own(m state.Moment, reference string) (credentialview.Passkey, bool) {
	id, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(reference, "="))
	passkey, exists := m.Credentials.Passkeys.WithCredentialID(id)
	return passkey, err == nil && exists && passkey.User == m.Me.ID
}

// RenamePasskey names one of the caller's passkeys.
type RenamePasskey struct{ Reference, Name string }

// Decide implements writer.Command.
func (c RenamePasskey) Decide(m state.Moment) ([]events.Event, error) {
	if err := cmp.Or(requireManager(m), checkName(c.Name)); err != nil {
		return nil, err
	}
	switch passkey, exists := own(m, c.Reference); {
	case c.Name == "":
		return nil, refusal.Field("name", "The name is required.")
	case !exists:
		return nil, ErrUnknownPasskey
	case passkey.Name == c.Name:
		return nil, nil
	default:
		return []events.Event{events.PasskeyRenamed{User: m.Me.ID, Passkey: passkey.ID, Sealed: events.Seal(c.Name)}}, nil
	}
}

// DeletePasskey ends one of the caller's passkeys, if they have it. With the last
// one gone, their password works again.
type DeletePasskey struct{ Reference string }

// Decide answers with a caller whose sign-in outlasts the passkey.
func (c DeletePasskey) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	passkey, exists := own(m, c.Reference)
	if err := requireManager(m); err != nil || !exists {
		return m.Caller, nil, err
	}
	decided := []events.Event{events.PasskeyRevoked{User: m.Me.ID, Passkey: passkey.ID}}
	if len(m.Credentials.Passkeys.Of(m.Me.ID)) == 1 {
		decided = append(decided, m.AllowPassword(m.Me)...)
	}
	if m.Caller.SignIn.Passkey == passkey.ID {
		return m.Caller.Detached(), decided, nil
	}
	return m.Caller, decided, nil
}

// RevokeAllPasskeys is an administrator ending every passkey of a user, whose
// password then works again.
type RevokeAllPasskeys struct{ User events.UserID }

// Decide implements writer.Command.
func (c RevokeAllPasskeys) Decide(m state.Moment) ([]events.Event, error) {
	user, err := m.Administer(c.User)
	if err != nil {
		return nil, err
	}
	return m.RevokePasskeys(user), nil
}

// List returns the caller's passkeys, oldest first.
func (s *Service) List(ctx context.Context, caller state.Caller) ([]credentialview.Passkey, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) ([]credentialview.Passkey, error) {
		if err := requireManager(m); err != nil {
			return nil, err
		}
		return m.Credentials.Passkeys.Of(m.Me.ID), nil
	})
}

// Rename names the caller's passkey with this [Reference].
func (s *Service) Rename(ctx context.Context, caller state.Caller, reference, name string) error {
	return s.writer.Run(ctx, caller, RenamePasskey{reference, strings.TrimSpace(name)})
}

// Delete ends the caller's passkey with this [Reference], and the sign-ins made
// with it. To keep this one, give the browser a session for the caller returned.
func (s *Service) Delete(ctx context.Context, caller state.Caller, reference string) (state.Caller, error) {
	return writer.Answer(ctx, s.writer, caller, DeletePasskey{reference})
}

// RevokeAll ends every passkey of a user, and the sign-ins made with them.
func (s *Service) RevokeAll(ctx context.Context, caller state.Caller, user events.UserID) error {
	return s.writer.Run(ctx, caller, RevokeAllPasskeys{user})
}
