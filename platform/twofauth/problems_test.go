package twofauth_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
)

// sizes counts users, accounts, groups, assignments, shares, passkeys and tokens.
func sizes(i *twofauth.Installation) string {
	return fmt.Sprint(len(i.Users), len(i.Accounts), len(i.Groups), len(i.Assignments), len(i.Shares), len(i.Passkeys), len(i.Tokens))
}

func expectProblem(t *testing.T, got *twofauth.Installation, want string) {
	t.Helper()
	if !slices.ContainsFunc(got.Problems, func(p twofauth.Problem) bool { return strings.Contains(p.String(), want) }) {
		t.Errorf("no problem holds %q among %q", want, got.Problems)
	}
}

func TestABrokenRowIsListedAndTheRestIsRead(t *testing.T) {
	const whole = "3 4 3 3 2 3 2"
	foreign := "'" + twofauthtest.Encrypt(t, twofauthtest.NewAppKey(), "JBSWY3DPEHPK3PXP")[0] + "'"
	for _, c := range []struct{ damage, problem, sizes string }{
		{"twofaccounts SET secret = " + foreign + " WHERE id = 3", "twofaccounts 3 (left behind): secret is damaged, or was encrypted with a key", "3 3 3 3 2 3 2"},
		{"twofaccounts SET secret = substr(secret, 1, 99) WHERE id = 1", "twofaccounts 1 (left behind): secret is damaged", "3 3 3 1 1 3 2"},
		{"twofaccounts SET account = substr(account, 1, 99) WHERE id = 1", "twofaccounts 1 (kept): account is damaged", whole},
		{"twofaccounts SET legacy_uri = " + foreign + " WHERE id = 1", "twofaccounts 1 (kept): legacy_uri is damaged", whole},
		{"twofaccounts SET secret = 'not base32!' WHERE id = 3", "twofaccounts 3 (left behind): secret", "3 3 3 3 2 3 2"},
		{"twofaccounts SET algorithm = 'md5' WHERE id = 3", "twofaccounts 3 (left behind): algorithm", "3 3 3 3 2 3 2"},
		{"twofaccounts SET counter = 'many' WHERE id = 3", "twofaccounts 3 (left behind): counter is not a whole number", "3 3 3 3 2 3 2"},
		{"twofaccounts SET user_id = NULL WHERE id = 3", "twofaccounts 3 (left behind): user_id", "3 3 3 3 2 3 2"},
		{"twofaccounts SET service = 'steam' WHERE id = 1", "twofaccounts 1 (kept): its service makes it a Steam account", whole},
		{"twofaccounts SET icon = 'gone.png' WHERE id = 1", "twofaccounts 1 (kept): its icon cannot be read", whole},
		{"icons SET content = " + foreign, "twofaccounts 7 (kept): its icon cannot be read: content is damaged", whole},
		{"users SET preferences = '{' WHERE id = 2", "users 2 (kept): preferences", whole},
		{"users SET is_admin = 'perhaps' WHERE id = 2", "users 2 (left behind): is_admin", "2 3 2 2 0 2 1"},
		{"groups SET user_id = 2 WHERE id = 4", "twofaccounts 1 (kept): user 1 has no group 4", "3 4 3 2 2 3 2"},
		{"twofaccount_shares SET scope = 'team' WHERE twofaccount_id = 8", "(left behind): scope", "3 4 3 3 1 3 2"},
		{"twofaccount_shares SET shared_with_user_id = NULL", "(left behind): shared_with_user_id", "3 4 3 3 1 3 2"},
		{"webauthn_credentials SET public_key = 'text' WHERE alias = 'Key 1'", "(left behind): public_key is not", "3 4 3 3 2 2 2"},
		{"webauthn_credentials SET public_key = " + foreign, "(left behind): public_key is damaged", "3 4 3 3 2 0 2"},
		{"oauth_access_tokens SET user_id = 9 WHERE user_id = 2", "b2b2 (left behind): user_id 9", "3 4 3 3 2 3 1"},
		{"oauth_access_tokens SET expires_at = NULL WHERE user_id = 2", "b2b2 (left behind): expires_at", "3 4 3 3 2 3 1"},
	} {
		t.Run(c.problem, func(t *testing.T) {
			_, db, source := install(t, twofauthtest.Layout{Encrypted: true, IconsInTable: true})
			db.Exec(t, "UPDATE "+c.damage)
			got := read(t, source)
			expectProblem(t, got, c.problem)
			expect(t, sizes(got), c.sizes)
		})
	}
}

func TestAnUnsplitRowIsReadFromItsURI(t *testing.T) {
	team, db, source := install(t, twofauthtest.Layout{Encrypted: true})
	db.Exec(t, "UPDATE twofaccounts SET secret = '', otp_type = '', algorithm = '', period = NULL, counter = NULL")
	expect(t, read(t, source).Accounts, team.Accounts)
}

func TestALabelThatLooksEncryptedStaysText(t *testing.T) {
	_, db, source := install(t, twofauthtest.Layout{})
	label := twofauthtest.Encrypt(t, source.AppKey, "someone else's secret")[0]
	db.Exec(t, "UPDATE twofaccounts SET account = ?", label)
	expect(t, read(t, source).Accounts[0].OTP.Name, label)
}

func TestIconsComeFromTheirFolderOnly(t *testing.T) {
	_, db, source := install(t, twofauthtest.Layout{})
	icons, key := filepath.Join(source.Storage, "app/public/icons"), filepath.Join(source.Storage, "oauth-public.key")
	must(t, os.Symlink(key, filepath.Join(icons, "link.png")))
	must(t, os.WriteFile(filepath.Join(icons, "huge.png"), make([]byte, 8<<20+1), 0o600))
	for _, name := range []string{"../../../oauth-public.key", key, "link.png", ".", "huge.png"} {
		db.Exec(t, "UPDATE twofaccounts SET icon = ?", name)
		got := read(t, source)
		expectProblem(t, got, "twofaccounts 1 (kept): its icon cannot be read")
		if len(got.Icons) != 0 || got.Accounts[0].Icon != "" {
			t.Errorf("the icon %q was read", name)
		}
	}
}

func TestWithoutStorageIconsAndTokensAreListed(t *testing.T) {
	team, _, source := install(t, twofauthtest.Layout{})
	source.Storage = ""
	got := read(t, source)
	expectProblem(t, got, "twofaccounts 7 (kept): its icon cannot be read: no storage folder was given")
	expectProblem(t, got, "a1a1 (left behind): oauth-public.key cannot be read")
	expect(t, sizes(got), "3 4 3 3 2 3 0")

	source.OAuthPublicKey = "not a key"
	expectProblem(t, read(t, source), "a1a1 (left behind): PASSPORT_PUBLIC_KEY is not an RSA public key")
	source.OAuthPublicKey = team.OAuthPublicKey
	expect(t, read(t, source).Tokens, team.Tokens)
}
