package twofauth

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/twofold/twofold/platform/otp"
)

// Installation is what a 2FAuth installation holds, decrypted, in one shape
// whatever its version. Every ID in it that names a user, account, group or
// icon names one that is in it too; only preferences are not checked. Times
// are in UTC, and zero if unknown.
type Installation struct {
	Users       []User       // by ID
	Accounts    []Account    // by ID
	Groups      []Group      // in their owners' order
	Assignments []Assignment // by user, then account
	Orders      []Order      // by user
	Shares      []Share
	Icons       []Icon            // those that accounts use
	Options     map[string]Option // only the settings that were changed
	Passkeys    []Passkey
	Tokens      []Token // the live ones

	// OAuthPublicKey is for passport.ParseKey. It is set if there are Tokens.
	OAuthPublicKey string

	LastIDs    LastIDs
	LeftBehind LeftBehind
	Problems   []Problem
}

// User is someone who can sign in.
type User struct {
	ID           int64
	Name, Email  string
	PasswordHash string // bcrypt ($2y$), or Argon2 in PHC form
	Admin        bool
	Preferences  map[string]json.RawMessage // as saved, to be laid over the defaults
	SSOProvider  string                     // "openid", "github" or empty
	SSOSubject   string
	CreatedAt    time.Time
	LastSeenAt   time.Time
}

// Account is a 2FA account.
type Account struct {
	ID, Owner int64
	OTP       otp.Account // normalized
	URI       string      // as first submitted, so it may be out of date
	Icon      string      // the name of one of the Icons, or empty
	CreatedAt time.Time
}

// Group is one user's folder of accounts.
type Group struct {
	ID, Owner   int64
	Name        string
	ShowInChips bool
}

// Assignment puts an account, owned or borrowed, in one of that user's groups.
type Assignment struct {
	User, Account, Group int64
}

// Order lists the accounts that a user has placed, first to last.
type Order struct {
	User     int64
	Accounts []int64
}

// Share lends an account to one user, or to all.
type Share struct {
	Account   int64
	AllUsers  bool
	With      int64 // 0 if AllUsers
	By        int64 // 0 if that user is gone
	CreatedAt time.Time
}

// Icon is a file as 2FAuth kept it. Its content has not been checked.
type Icon struct {
	Name    string
	Content []byte
}

// Passkey is a WebAuthn credential. 2FAuth does not keep its backup flags.
type Passkey struct {
	ID                []byte
	User              int64
	UserHandle        []byte // what the authenticator holds, and sends back
	Name              string
	PublicKey         []byte // COSE
	SignCount         uint32
	RPID              string // a host name; the passkey works under no other
	Origin            string
	Transports        []string
	AAGUID            [16]byte
	AttestationFormat string
	Disabled          bool
	DisabledAt        time.Time
	CreatedAt         time.Time
}

// Token is the record of an API token. Its ID is the token's jti.
type Token struct {
	ID        string
	User      int64
	Name      string
	CreatedAt time.Time
	ExpiresAt time.Time
}

// LeftBehind counts the rows that are not read, by design.
type LeftBehind struct {
	SignInRecords int
	CodeRecords   int
	Favourites    int
	DeadTokens    int // revoked or expired, or of a client that is
	OldPasskeys   int // in the table that 2FAuth itself gave up in October 2022
}

// Problem is a row that could not be read as it stands. It holds no name,
// label or secret, so it may be logged.
type Problem struct {
	Table  string
	ID     string
	Reason string
	Kept   bool // whether the rest of the row is in the Installation
}

func (p Problem) String() string {
	outcome := "left behind"
	if p.Kept {
		outcome = "kept"
	}
	return fmt.Sprintf("%s %s (%s): %s", p.Table, p.ID, outcome, p.Reason)
}
