package events

// PasskeyID names a passkey. It is random, and unlike the credential ID it
// means nothing to an authenticator.
type PasskeyID string

// PasskeyState is what an authenticator reports anew at each use.
type PasskeyState struct {
	SignCount uint32 `json:"sign_count"`
	// BackupEligible is nil for a migrated passkey, until its first use.
	BackupEligible *bool `json:"backup_eligible,omitempty"`
}

// PasskeyDetails is the private part of a passkey.
type PasskeyDetails struct {
	Name         string `json:"name,omitempty"`
	CredentialID []byte `json:"credential_id"`
	// UserHandle is how the authenticator knows the user.
	UserHandle []byte `json:"user_handle"`
	// PublicKey is a COSE key.
	PublicKey         []byte   `json:"public_key"`
	Origin            string   `json:"origin,omitempty"`
	AAGUID            []byte   `json:"aaguid,omitempty"`
	AttestationFormat string   `json:"attestation_format,omitempty"`
	Transports        []string `json:"transports,omitempty"`
	PasskeyState
}

// PasskeyRegistered gives a user a passkey.
type PasskeyRegistered struct {
	User    UserID    `json:"user"`
	Passkey PasskeyID `json:"passkey"`
	Sealed[PasskeyDetails]
}

var _ = define[PasskeyRegistered](Change, "A user added a passkey.")

func (PasskeyRegistered) Type() Type         { return "twofold.passkey.registered" }
func (e PasskeyRegistered) Subject() Subject { return e.User.Subject() }
func (PasskeyRegistered) Story() string      { return "{actor} added a passkey for {user}" }

// PasskeyRenamed replaces a passkey's name.
type PasskeyRenamed struct {
	User    UserID    `json:"user"`
	Passkey PasskeyID `json:"passkey"`
	Sealed[string]
}

var _ = define[PasskeyRenamed](Change, "A passkey got a new name.")

func (PasskeyRenamed) Type() Type         { return "twofold.passkey.renamed" }
func (e PasskeyRenamed) Subject() Subject { return e.User.Subject() }
func (PasskeyRenamed) Story() string      { return "{actor} renamed a passkey of {user}" }

// PasskeyAdvanced keeps the counter by which a copied passkey shows.
type PasskeyAdvanced struct {
	User    UserID    `json:"user"`
	Passkey PasskeyID `json:"passkey"`
	Sealed[PasskeyState]
}

var _ = define[PasskeyAdvanced](Change, "A sign-in moved a passkey's counter, or first told whether it can be backed up.")

func (PasskeyAdvanced) Type() Type         { return "twofold.passkey.advanced" }
func (e PasskeyAdvanced) Subject() Subject { return e.User.Subject() }
func (PasskeyAdvanced) Story() string      { return "A passkey of {user} reported its counter" }

// PasskeyRevoked ends one passkey, and the sign-ins made with it.
type PasskeyRevoked struct {
	User    UserID    `json:"user"`
	Passkey PasskeyID `json:"passkey"`
}

var _ = define[PasskeyRevoked](Change, "One passkey was revoked.")

func (PasskeyRevoked) Type() Type         { return "twofold.passkey.revoked" }
func (e PasskeyRevoked) Subject() Subject { return e.User.Subject() }
func (PasskeyRevoked) Story() string      { return "{actor} revoked a passkey of {user}" }

// AllPasskeysRevoked ends every passkey of a user, and the sign-ins made with them.
type AllPasskeysRevoked struct {
	User UserID `json:"user"`
}

var _ = define[AllPasskeysRevoked](Change, "Every passkey of a user was revoked.")

func (AllPasskeysRevoked) Type() Type         { return "twofold.passkeys.revoked" }
func (e AllPasskeysRevoked) Subject() Subject { return e.User.Subject() }
func (AllPasskeysRevoked) Story() string      { return "{actor} revoked every passkey of {user}" }
