package signin_test

import (
	"encoding/base64"
	"encoding/json"
	"testing"

	"github.com/descope/virtualwebauthn"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/passkeytest"
	"github.com/twofold/twofold/internal/twofoldtest"
)

// key is a software authenticator that holds one passkey.
type key struct {
	t          testing.TB
	party      virtualwebauthn.RelyingParty
	device     virtualwebauthn.Authenticator
	credential virtualwebauthn.Credential
}

func newKey(server *twofoldtest.Server) *key {
	return &key{
		t: server.T, party: virtualwebauthn.RelyingParty{ID: "localhost", Origin: server.App.Site.Origin},
		device: virtualwebauthn.NewAuthenticator(), credential: passkeytest.New(),
	}
}

func addKey(server *twofoldtest.Server, owner *apiclient.Person) *key {
	server.T.Helper()
	k := newKey(server)
	owner.Post("/webauthn/register", k.attest(owner.Client)).Want(204)
	return k
}

func (k *key) id() string { return base64.RawURLEncoding.EncodeToString(k.credential.ID) }

func (k *key) path() string { return "/webauthn/credentials/" + k.id() }

// attest asks for a challenge, and returns the answer that would register the key.
func (k *key) attest(c *apiclient.Client) fields {
	k.t.Helper()
	options, err := virtualwebauthn.ParseAttestationOptions(string(c.Post("/webauthn/register/options", nil).Want(200).Body))
	if err != nil {
		k.t.Fatal(err)
	}
	k.device.Options.UserHandle = []byte(options.UserID)
	return k.fields(virtualwebauthn.CreateAttestationResponse(k.party, k.device, k.credential, *options))
}

// assert asks for a challenge, and returns the answer that would sign in.
func (k *key) assert(c *apiclient.Client, email string) fields {
	k.t.Helper()
	options, err := virtualwebauthn.ParseAssertionOptions(string(c.Post("/webauthn/login/options", fields{"email": email}).Want(200).Body))
	if err != nil {
		k.t.Fatal(err)
	}
	answer := k.fields(virtualwebauthn.CreateAssertionResponse(k.party, k.device, k.credential, *options))
	answer["email"] = email
	return answer
}

func (k *key) signIn(c *apiclient.Client, email string) apiclient.Reply {
	k.t.Helper()
	return c.Post("/webauthn/login", k.assert(c, email))
}

func (k *key) fields(answer string) (parsed fields) {
	if err := json.Unmarshal([]byte(answer), &parsed); err != nil {
		k.t.Fatal(err)
	}
	return parsed
}
