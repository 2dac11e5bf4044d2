package format_test

import (
	"encoding/base32"
	"fmt"
	"strings"

	"github.com/twofold/twofold/platform/sso/ssotest"
)

// The team in every archive. Ada, the administrator, Bo and Cy came from 2FAuth.
// Dee registered, and Eve was erased. Flo is the newest.
const (
	ada, bo, cy   = 1, 2, 5
	dee, eve, flo = 6, 7, 8

	migratedPassword = "correct horse battery"
	deesEmail        = "dee.new@example.org"
	deesPassword     = "Dee's second password"
	flosEmail        = "flo@example.org"
)

var cyAtProvider = ssotest.User{Subject: "0042", Nickname: "Cy", Email: "cy@example.org"}

// The accounts made since the migration. All but the last three are Dee's.
const (
	sha1Account = 9 + iota
	sha256Account
	sha512Account
	hotpAccount
	transferredAccount
	deletedAccount
	evesAccount
)

// published has the test vectors of RFC 6238, appendix B, for [now], and of RFC
// 4226, appendix D, for the counter 2.
var published = []struct {
	id              int
	kind, algorithm string
	keyLength       int
	code            string
}{
	{sha1Account, "totp", "sha1", 20, "69279037"},
	{sha256Account, "totp", "sha256", 32, "90698825"},
	{sha512Account, "totp", "sha512", 64, "38618901"},
	{hotpAccount, "hotp", "sha1", 20, "359152"},
}

// publishedSecret is the key of both RFCs.
func publishedSecret(length int) string {
	return base32.StdEncoding.EncodeToString([]byte(strings.Repeat("1234567890", 7)[:length]))
}

func account(id int, rest string) string { return fmt.Sprintf("%s/%d%s", accounts, id, rest) }

func user(id int, rest string) string { return fmt.Sprintf("/api/v1/users/%d%s", id, rest) }
