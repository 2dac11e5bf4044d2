package credentialview

import (
	"slices"
	"time"

	"github.com/twofold/twofold/events"
)

// Passkey is a snapshot of a WebAuthn credential.
type Passkey struct {
	ID        events.PasskeyID
	User      events.UserID
	CreatedAt time.Time
	events.PasskeyDetails
}

// Passkeys holds every passkey that has not been revoked.
type Passkeys struct {
	byID         map[events.PasskeyID]Passkey
	byCredential map[string]events.PasskeyID
	byUser       map[events.UserID][]events.PasskeyID // oldest first
}

// Get returns a passkey.
func (p *Passkeys) Get(id events.PasskeyID) (Passkey, bool) {
	passkey, exists := p.byID[id]
	return passkey, exists
}

// WithCredentialID finds a passkey by the ID that its authenticator gave it.
func (p *Passkeys) WithCredentialID(id []byte) (Passkey, bool) {
	return p.Get(p.byCredential[string(id)])
}

// Of lists a user's passkeys, oldest first.
func (p *Passkeys) Of(user events.UserID) (passkeys []Passkey) {
	for _, id := range p.byUser[user] {
		passkeys = append(passkeys, p.byID[id])
	}
	return passkeys
}

func (p *Passkeys) apply(r events.Recorded) {
	switch e := r.Event.(type) {
	case events.PasskeyRegistered:
		p.add(Passkey{ID: e.Passkey, User: e.User, CreatedAt: r.Time, PasskeyDetails: e.Private})
	case events.PasskeyRenamed:
		p.update(e.Passkey, func(passkey *Passkey) { passkey.Name = e.Private })
	case events.PasskeyAdvanced:
		p.update(e.Passkey, func(passkey *Passkey) { passkey.PasskeyState = e.Private })
	case events.PasskeyRevoked:
		p.remove(p.byID[e.Passkey])
	case events.AllPasskeysRevoked:
		p.remove(p.Of(e.User)...)
	case events.UserDeleted:
		p.remove(p.Of(e.User)...)
	}
}

func (p *Passkeys) add(passkey Passkey) {
	if p.byID == nil {
		p.byID, p.byCredential, p.byUser = map[events.PasskeyID]Passkey{}, map[string]events.PasskeyID{}, map[events.UserID][]events.PasskeyID{}
	}
	p.byID[passkey.ID] = passkey
	p.byUser[passkey.User] = append(p.byUser[passkey.User], passkey.ID)
	if len(passkey.CredentialID) > 0 {
		p.byCredential[string(passkey.CredentialID)] = passkey.ID
	}
}

func (p *Passkeys) update(id events.PasskeyID, change func(*Passkey)) {
	if passkey, exists := p.byID[id]; exists {
		change(&passkey)
		p.byID[id] = passkey
	}
}

func (p *Passkeys) remove(passkeys ...Passkey) {
	for _, passkey := range passkeys {
		delete(p.byID, passkey.ID)
		delete(p.byCredential, string(passkey.CredentialID))
		if rest := slices.DeleteFunc(p.byUser[passkey.User], func(id events.PasskeyID) bool { return id == passkey.ID }); len(rest) > 0 {
			p.byUser[passkey.User] = rest
		} else {
			delete(p.byUser, passkey.User)
		}
	}
}
