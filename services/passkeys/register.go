package passkeys

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"strings"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/state"
)

// MaxPasskeys is how many one user may have.
const MaxPasskeys = 50

const credentialField = "credential"

// ErrTooMany refuses one more than [MaxPasskeys].
var ErrTooMany = refusal.Newf(refusal.Rejected, "You have %d passkeys, which is the limit. Delete one first.", MaxPasskeys)

// AddPasskey gives the caller a passkey whose attestation has been verified.
type AddPasskey struct {
	ID      events.PasskeyID
	Details events.PasskeyDetails
}

// Decide implements writer.Command.
func (c AddPasskey) Decide(m state.Moment) ([]events.Event, error) {
	if err := cmp.Or(requireRoom(m), checkName(c.Details.Name)); err != nil {
		return nil, err
	}
	if _, taken := m.Credentials.Passkeys.WithCredentialID(c.Details.CredentialID); taken {
		return nil, refusal.Field(credentialField, "This passkey is already registered.")
	}
	return []events.Event{events.PasskeyRegistered{User: m.Me.ID, Passkey: c.ID, Sealed: events.Seal(c.Details)}}, nil
}

func requireRoom(m state.Moment) error {
	if err := requireManager(m); err != nil || len(m.Credentials.Passkeys.Of(m.Me.ID)) < MaxPasskeys {
		return err
	}
	return ErrTooMany
}

// BeginRegistration returns the options for navigator.credentials.create.
func (s *Service) BeginRegistration(ctx context.Context, caller state.Caller) (*protocol.PublicKeyCredentialCreationOptions, error) {
	var existing []credentialview.Passkey
	user, err := state.Query(ctx, s.state, caller, func(m state.Moment) (holder, error) {
		existing = m.Credentials.Passkeys.Of(m.Me.ID)
		return holder{profile: events.Profile{Name: m.Me.Name, Email: m.Me.Email}}, cmp.Or(requireRoom(m), s.unusable)
	})
	if err != nil {
		return nil, err
	}
	user.handle = []byte(rand.Text())
	if len(existing) > 0 {
		user.handle = existing[0].UserHandle
	}
	creation, session, err := s.party.BeginRegistration(user, webauthn.WithExclusions(descriptors(existing)))
	if err != nil {
		return nil, err
	}
	return &creation.Response, s.keep(ctx, string(caller.Actor), session)
}

// FinishRegistration adds the passkey in the browser's JSON answer. The name may
// be empty.
func (s *Service) FinishRegistration(ctx context.Context, caller state.Caller, name string, answer []byte) error {
	name = strings.TrimSpace(name)
	if err := cmp.Or(s.state.Check(ctx, caller, requireRoom), s.unusable, checkName(name)); err != nil {
		return err
	}
	attestation, err := protocol.ParseCredentialCreationResponseBytes(answer)
	if err != nil {
		return refusal.Field(credentialField, "This is not an authenticator's answer: "+causeOf(err)+".")
	}
	session, err := s.take(ctx, string(caller.Actor), attestation.Response.CollectedClientData.Challenge)
	if err != nil || !session.Found {
		return cmp.Or(err, refusal.Field(credentialField, "The challenge has expired or been used. Start again."))
	}
	credential, err := s.party.CreateCredential(holder{handle: session.Value.UserID}, session.Value, attestation)
	if err != nil {
		return refusal.Field(credentialField, "The passkey was refused: "+causeOf(err)+".")
	}
	details := detailsOf(credential)
	details.Name, details.UserHandle, details.Origin = name, session.Value.UserID, attestation.Response.CollectedClientData.Origin
	return s.writer.Run(ctx, caller, AddPasskey{ID: events.PasskeyID(strings.ToLower(rand.Text())), Details: details})
}

func detailsOf(credential *webauthn.Credential) events.PasskeyDetails {
	details := events.PasskeyDetails{
		CredentialID: credential.ID, PublicKey: credential.PublicKey,
		AAGUID: credential.Authenticator.AAGUID, AttestationFormat: credential.AttestationFormat,
		PasskeyState: events.PasskeyState{SignCount: credential.Authenticator.SignCount, BackupEligible: &credential.Flags.BackupEligible},
	}
	for _, known := range []protocol.AuthenticatorTransport{protocol.USB, protocol.NFC, protocol.BLE, protocol.SmartCard, protocol.Hybrid, protocol.Internal} {
		if slices.Contains(credential.Transport, known) {
			details.Transports = append(details.Transports, string(known))
		}
	}
	return details
}
