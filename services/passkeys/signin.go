package passkeys

import (
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha512"
	"errors"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/writer"
)

// ErrNotAccepted does not say what was wrong with a passkey, or whether it exists.
var ErrNotAccepted = refusal.New(refusal.WrongCredentials, "This passkey was not accepted. Try again, or sign in another way.")

// SignInWithPasskey lets in the user of a passkey whose signature has been verified.
type SignInWithPasskey struct {
	Passkey  events.PasskeyID
	Reported events.PasskeyState
}

// Decide answers with the user as a caller. A counter that does not move on
// shows a copied passkey, unless the authenticator keeps none.
func (c SignInWithPasskey) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	passkey, exists := m.Credentials.Passkeys.Get(c.Passkey)
	user, _ := m.Users.Get(passkey.User)
	switch {
	case !exists || (passkey.SignCount != 0 && c.Reported.SignCount <= passkey.SignCount):
		return state.Caller{}, nil, ErrNotAccepted
	case m.HeldToSSO(user):
		return state.Caller{}, nil, state.ErrSSOOnly
	}
	caller, signedIn := m.SignIn(user, events.ByPasskey)
	caller.SignIn.Passkey = passkey.ID
	if c.Reported.SignCount == passkey.SignCount && passkey.BackupEligible != nil {
		return caller, []events.Event{signedIn}, nil
	}
	return caller, []events.Event{signedIn, events.PasskeyAdvanced{User: user.ID, Passkey: passkey.ID, Sealed: events.Seal(c.Reported)}}, nil
}

// Visitor is someone who asks to sign in.
type Visitor struct {
	Client events.Client
	// Browser is a secret that only their browser has.
	Browser string
	// Email is empty for a passkey that knows its own user.
	Email string
}

func (v Visitor) holder() string { return "browser " + v.Browser }

// BeginSignIn returns the options for navigator.credentials.get. An email with no
// passkey, known or not, gets a lasting decoy.
func (s *Service) BeginSignIn(ctx context.Context, visitor Visitor) (*protocol.PublicKeyCredentialRequestOptions, error) {
	allowed, err := state.Query(ctx, s.state, state.Anonymous(visitor.Client), func(m state.Moment) ([]protocol.CredentialDescriptor, error) {
		user, _ := m.Users.WithEmail(visitor.Email)
		return descriptors(m.Credentials.Passkeys.Of(user.ID)), cmp.Or(m.RequireLocalSignIn(visitor.Email), s.unusable)
	})
	if err != nil {
		return nil, err
	}
	request, session, err := s.party.BeginDiscoverableLogin()
	if err != nil {
		return nil, err
	}
	if email := userview.CleanProfile("", visitor.Email).Email; email != "" && len(allowed) == 0 {
		allowed = append(allowed, descriptor(s.decoy(email)))
	}
	request.Response.AllowedCredentials = allowed
	return &request.Response, s.keep(ctx, visitor.holder(), session)
}

// decoy makes up a credential ID of one of the lengths that authenticators use.
func (s *Service) decoy(email string) []byte {
	mac := hmac.New(sha512.New, s.decoyKey[:])
	mac.Write([]byte(email))
	sum, lengths := mac.Sum(nil), [...]int{16, 20, 32, 48}
	return sum[1:][:lengths[int(sum[0])%len(lengths)]]
}

// FinishSignIn signs in the user whose passkey made the browser's JSON answer.
func (s *Service) FinishSignIn(ctx context.Context, visitor Visitor, answer []byte) (caller state.Caller, err error) {
	stranger := state.Anonymous(visitor.Client)
	err = s.state.Check(ctx, stranger, func(m state.Moment) error { return cmp.Or(m.RequireLocalSignIn(visitor.Email), s.unusable) })
	if err != nil {
		return stranger, err
	}
	assertion, err := protocol.ParseCredentialRequestResponseBytes(answer)
	if err != nil {
		return stranger, refusal.Field(credentialField, "This is not an authenticator's answer: "+causeOf(err)+".")
	}
	target := cmp.Or(visitor.Email, "passkey "+assertion.ID)
	err = s.guard.Login(ctx, visitor.Client.Address, target, func() (err error) {
		caller, err = s.try(ctx, visitor, assertion)
		return err
	})
	return caller, err
}

func (s *Service) try(ctx context.Context, visitor Visitor, assertion *protocol.ParsedCredentialAssertionData) (state.Caller, error) {
	stranger := state.Anonymous(visitor.Client)
	var passkey credentialview.Passkey
	aimedAt, err := state.Query(ctx, s.state, stranger, func(m state.Moment) (events.UserID, error) {
		passkey, _ = m.Credentials.Passkeys.WithCredentialID(assertion.RawID)
		if visitor.Email == "" {
			return passkey.User, nil
		}
		user, _ := m.Users.WithEmail(visitor.Email)
		return user.ID, nil
	})
	if err != nil {
		return stranger, err
	}
	caller := stranger
	command, err := s.verify(ctx, visitor, passkey, assertion)
	if err == nil && passkey.User != aimedAt {
		err = ErrNotAccepted
	}
	if err == nil {
		caller, err = writer.Answer(ctx, s.writer, stranger, command)
	}
	if errors.Is(err, ErrNotAccepted) {
		err = cmp.Or(s.writer.Run(ctx, stranger, state.NoteFailedSignIn{User: aimedAt, Method: events.ByPasskey}), err)
	}
	return caller, err
}

func (s *Service) verify(ctx context.Context, visitor Visitor, passkey credentialview.Passkey, assertion *protocol.ParsedCredentialAssertionData) (SignInWithPasskey, error) {
	session, err := s.take(ctx, visitor.holder(), assertion.Response.CollectedClientData.Challenge)
	if err != nil || !session.Found || passkey.ID == "" {
		return SignInWithPasskey{}, cmp.Or(err, error(ErrNotAccepted))
	}
	data := assertion.Response.AuthenticatorData
	reported := events.PasskeyState{SignCount: data.Counter, BackupEligible: new(data.Flags.HasBackupEligible())}
	credential := webauthn.Credential{ID: passkey.CredentialID, PublicKey: passkey.PublicKey}
	credential.Flags.BackupEligible = *cmp.Or(passkey.BackupEligible, reported.BackupEligible)
	session.Value.UserID = passkey.UserHandle
	if _, err := s.party.ValidateLogin(holder{handle: passkey.UserHandle, credentials: []webauthn.Credential{credential}}, session.Value, assertion); err != nil {
		return SignInWithPasskey{}, ErrNotAccepted
	}
	return SignInWithPasskey{Passkey: passkey.ID, Reported: reported}, nil
}
