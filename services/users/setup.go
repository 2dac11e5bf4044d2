package users

import (
	"crypto/subtle"
	"encoding/hex"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/refusal"
)

// ErrSetupCode guards the first account, which becomes the administrator.
var ErrSetupCode = refusal.New(refusal.Forbidden, "The first account needs the setup code. Open the link in the server's log.")

// Setup decides who may create the first account.
type Setup struct {
	site config.Site
	code string
}

// NewSetup derives the setup code, so that every node and every start has the
// same one. It is worthless once there is a user.
func NewSetup(site config.Site, keys *keyring.Keyring) Setup {
	secret := keys.Derive("setup code")
	return Setup{site: site, code: hex.EncodeToString(secret[:16])}
}

// Link leads to the registration form, with the code filled in.
func (s Setup) Link() string { return s.site.Link("/register?setup_code=" + s.code) }

// Admits passes whoever has the code, and anyone on the server's own machine if
// nobody else can reach it.
func (s Setup) Admits(code string, fromThisMachine bool) bool {
	return (s.site.Local && fromThisMachine) || subtle.ConstantTimeCompare([]byte(code), []byte(s.code)) == 1
}
