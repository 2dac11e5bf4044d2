package passkeys

import (
	"context"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/state"
)

// maxNameLength limits a passkey's name, in characters.
const maxNameLength = 255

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
	if utf8.RuneCountInString(name) > maxNameLength {
		return refusal.Field("name", fmt.Sprintf("The name may have at most %d characters.", maxNameLength))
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

// List returns the caller's passkeys, oldest first.
func (s *Service) List(ctx context.Context, caller state.Caller) ([]credentialview.Passkey, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) ([]credentialview.Passkey, error) {
		if err := requireManager(m); err != nil {
			return nil, err
		}
		return m.Credentials.Passkeys.Of(m.Me.ID), nil
	})
}
