package format_test

import (
	"encoding/base64"

	"github.com/descope/virtualwebauthn"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/passkeytest"
)

var party = virtualwebauthn.RelyingParty{ID: "localhost", Origin: origin}

// passkey is what a software authenticator keeps.
type passkey struct {
	ID         []byte `json:"id"`
	PrivateKey []byte `json:"private_key"`
	UserHandle []byte `json:"user_handle"`
	Counter    uint32 `json:"counter"`
}

func addPasskey(owner *apiclient.Client) passkey {
	t := owner.T
	t.Helper()
	options, err := virtualwebauthn.ParseAttestationOptions(string(owner.Post("/webauthn/register/options", nil).Want(200).Body))
	must(t, err)
	credential := passkeytest.New()
	attestation := virtualwebauthn.CreateAttestationResponse(party, virtualwebauthn.NewAuthenticator(), credential, *options)
	owner.Post("/webauthn/register", decode[fields](t, []byte(attestation))).Want(204)
	return passkey{ID: credential.ID, PrivateKey: credential.Key.Data, UserHandle: []byte(options.UserID)}
}

func (p passkey) path() string {
	return "/webauthn/credentials/" + base64.RawURLEncoding.EncodeToString(p.ID)
}

// signIn reports the passkey's counter as it is.
func (p passkey) signIn(browser *apiclient.Client) apiclient.Reply {
	t := browser.T
	t.Helper()
	options, err := virtualwebauthn.ParseAssertionOptions(string(browser.Post("/webauthn/login/options", nil).Want(200).Body))
	must(t, err)
	device := virtualwebauthn.NewAuthenticatorWithOptions(virtualwebauthn.AuthenticatorOptions{UserHandle: p.UserHandle})
	credential := virtualwebauthn.Credential{ID: p.ID, Key: &virtualwebauthn.Key{Type: virtualwebauthn.KeyTypeEC2, Data: p.PrivateKey}, Counter: p.Counter}
	return browser.Post("/webauthn/login", decode[fields](t, []byte(virtualwebauthn.CreateAssertionResponse(party, device, credential, *options))))
}
