package events

// AccountDetails is the private part of a 2FA account.
type AccountDetails struct {
	// Type is "totp", "hotp" or "steamtotp".
	Type    string `json:"otp_type"`
	Service string `json:"service,omitempty"`
	Name    string `json:"account"`
	// Secret is base32.
	Secret    string `json:"secret"`
	Digits    int    `json:"digits"`
	Algorithm string `json:"algorithm"`
	Period    int    `json:"period,omitempty"`
	Counter   int64  `json:"counter,omitempty"`
	// URI is the otpauth URI that the account began as. Only its creation has one.
	URI string `json:"uri,omitempty"`
}

// AccountCreated is the start of a 2FA account.
type AccountCreated struct {
	Account AccountID `json:"account"`
	Owner   UserID    `json:"owner"`
	// Group is the owner's group in which the account starts, if any.
	Group GroupID `json:"group,omitempty"`
	Icon  IconID  `json:"icon,omitempty"`
	Sealed[AccountDetails]
}

var _ = define[AccountCreated](Creation, "A 2FA account was added to someone's vault.")

func (AccountCreated) Type() Type         { return "twofold.account.created" }
func (e AccountCreated) Subject() Subject { return e.Account.Subject() }
func (AccountCreated) Story() string      { return "{actor} added {account}" }

// AccountUpdated replaces an account's details and icon.
type AccountUpdated struct {
	Account AccountID `json:"account"`
	Icon    IconID    `json:"icon,omitempty"`
	// SecretChanged means that whoever saw the secret before no longer knows it.
	SecretChanged bool `json:"secret_changed"`
	Sealed[AccountDetails]
}

var _ = define[AccountUpdated](Change, "The owner edited a 2FA account.")

func (AccountUpdated) Type() Type         { return "twofold.account.updated" }
func (e AccountUpdated) Subject() Subject { return e.Account.Subject() }
func (e AccountUpdated) Story() string {
	if e.SecretChanged {
		return "{actor} replaced the secret of {account}"
	}
	return "{actor} edited {account}"
}

// CounterAdvanced uses up one HOTP code. Its sealed part is the next counter.
// The [CodeRevealed] that tells of the code follows it directly.
type CounterAdvanced struct {
	Account AccountID `json:"account"`
	Sealed[int64]
}

var _ = define[CounterAdvanced](Change, "The counter of an HOTP account moved on, because a code was taken.")

func (CounterAdvanced) Type() Type         { return "twofold.counter.advanced" }
func (e CounterAdvanced) Subject() Subject { return e.Account.Subject() }
func (CounterAdvanced) Story() string      { return "{actor} advanced the counter of {account}" }

// AccountTransferred gives an account a new owner, whose named share ends.
// Other shares stay.
type AccountTransferred struct {
	Account AccountID `json:"account"`
	From    UserID    `json:"from"`
	To      UserID    `json:"to"`
}

var _ = define[AccountTransferred](Change, "The owner gave a 2FA account to another user.")

func (AccountTransferred) Type() Type         { return "twofold.account.transferred" }
func (e AccountTransferred) Subject() Subject { return e.Account.Subject() }
func (AccountTransferred) Story() string      { return "{actor} transferred {account} to {to}" }

// AccountDeleted ends an account and its shares. The accounts of a deleted
// user end with [UserDeleted] alone.
type AccountDeleted struct {
	Account AccountID `json:"account"`
	Owner   UserID    `json:"owner"`
}

var _ = define[AccountDeleted](Erasure, "The owner deleted a 2FA account, and its label and secret were erased.")

func (AccountDeleted) Type() Type         { return "twofold.account.deleted" }
func (e AccountDeleted) Subject() Subject { return e.Account.Subject() }
func (AccountDeleted) Story() string      { return "{actor} deleted {account}" }
