// Package twofauthtest builds a made-up 2FAuth installation for tests: in a
// real SQLite, MariaDB or PostgreSQL database, encrypted by Laravel's own code.
//
// It needs Debian's php-cli and php-illuminate-encryption, and mariadb-server
// and postgresql for those databases. A test that lacks one is skipped, unless
// CI is true, when it fails.
package twofauthtest

import (
	"crypto"
	"encoding/json"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/twofauth"
)

// The team's users, and the password that they all have.
const (
	Ada, Bo, Cy = 1, 2, 5
	Password    = "correct horse battery"
)

// passwordHash is PHP's password_hash of Password.
const passwordHash = "$2y$10$uHT8UnIHNyC.frFHmw2iZuLoqRk.3zssXOGryaadqmx6UqqiyDlEy"

// Founded is when every row was created.
var Founded = time.Date(2025, time.July, 4, 9, 30, 15, 0, time.UTC)

// Team is what an installation holds, to be changed at will before Install.
// Reading it back gives its Installation, with the passkeys' public keys added.
type Team struct {
	twofauth.Installation

	// Authenticators are the private keys of the Passkeys, in their order.
	Authenticators []crypto.Signer
}

// NewTeam returns three users with some of everything. IDs have gaps.
func NewTeam(t testing.TB) *Team {
	t.Helper()
	team := &Team{Installation: twofauth.Installation{
		Users:    users(),
		Accounts: accounts(),
		Groups: []twofauth.Group{
			{ID: 4, Owner: Ada, Name: "Équipe", ShowInChips: true}, {ID: 2, Owner: Ada, Name: "Games"}, {ID: 3, Owner: Bo, Name: "Borrowed"},
		},
		Assignments: []twofauth.Assignment{{User: Ada, Account: 1, Group: 4}, {User: Ada, Account: 7, Group: 2}, {User: Bo, Account: 1, Group: 3}},
		Orders:      []twofauth.Order{{User: Ada, Accounts: []int64{7, 1, 3}}, {User: Bo, Accounts: []int64{8, 1}}},
		Shares:      []twofauth.Share{{Account: 1, With: Bo, By: Ada, CreatedAt: Founded}, {Account: 8, AllUsers: true, By: Bo, CreatedAt: Founded}},
		Icons:       icons(t),
		Options: map[string]twofauth.Option{
			"enableSharing": twofauth.On, "enableAllUsersSharingScope": twofauth.On, "checkForUpdate": twofauth.Off,
			"restrictRegistration": twofauth.On, "restrictRule": `@example\.org$`,
		},
		LastIDs:    twofauth.LastIDs{User: Cy, Account: 8, Group: 4},
		LeftBehind: twofauth.LeftBehind{SignInRecords: 3, CodeRecords: 2, Favourites: 1, DeadTokens: 4},
	}}
	team.addCredentials(t)
	return team
}

func users() []twofauth.User {
	users := []twofauth.User{
		{ID: Ada, Name: "Ada", Email: "ada@example.org", Admin: true, Preferences: map[string]json.RawMessage{
			"showOtpAsDot": []byte("true"), "theme": []byte(`"dark"`), "defaultGroup": []byte("4"),
		}},
		{ID: Bo, Name: "Bo O'Øre", Email: "bo@example.org", Preferences: map[string]json.RawMessage{}},
		{ID: Cy, Name: "Cy", Email: "cy@example.org", Preferences: map[string]json.RawMessage{}, SSOProvider: "openid", SSOSubject: "0042"},
	}
	for i := range users {
		users[i].PasswordHash, users[i].CreatedAt, users[i].LastSeenAt = passwordHash, Founded, Founded.AddDate(0, 6, 0)
	}
	return users
}

func accounts() []twofauth.Account {
	accounts := []twofauth.Account{
		{ID: 1, Owner: Ada, Icon: pngIcon, OTP: otp.Account{
			Type: otp.TOTP, Service: "Forge", Name: "ops@example.org", Secret: "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", Digits: 6, Algorithm: otp.SHA1, Period: 30,
		}},
		{ID: 3, Owner: Ada, OTP: otp.Account{
			Type: otp.HOTP, Name: "door key", Secret: "MFRGGZDFMZTWQ2LKNNWA====", Digits: 8, Algorithm: otp.SHA256, Counter: 5_000_000_000,
		}},
		{ID: 7, Owner: Ada, Icon: svgIcon, OTP: otp.Account{
			Type: otp.Steam, Service: "Steam", Name: "ada", Secret: "ON2GKYLNEBZWKY3SMV2CAMJSGM2DKNRX", Digits: 5, Algorithm: otp.SHA1, Period: 30,
		}},
		{ID: 8, Owner: Bo, Icon: pngIcon, OTP: otp.Account{
			Type: otp.TOTP, Service: "銀行 🔐", Name: `Bo's "bank"`, Secret: "JBSWY3DPEHPK3PXP", Digits: 7, Algorithm: otp.SHA512, Period: 60,
		}},
	}
	for i := range accounts {
		accounts[i].URI, accounts[i].CreatedAt = accounts[i].OTP.URI(), Founded
	}
	return accounts
}
