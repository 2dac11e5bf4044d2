package events

// Reveal is an event by which its actor saw something of stored accounts. It is
// on disk before the reply leaves.
type Reveal interface {
	Event
	// Revealed returns the accounts, and whether their secrets were shown
	// rather than one code of each.
	Revealed() (accounts []AccountID, secrets bool)
}

// subjectOfReveal is the account if there is just one. A list has no single subject.
func subjectOfReveal(accounts []AccountID) Subject {
	if len(accounts) == 1 {
		return accounts[0].Subject()
	}
	return Instance()
}

// CodeRevealed tells that the actor got a code of each account.
type CodeRevealed struct {
	Accounts []AccountID `json:"accounts"`
}

var _ = define[CodeRevealed](Activity, "A user got the code of one account, or of each account in a list.")

func (CodeRevealed) Type() Type         { return "twofold.code.revealed" }
func (e CodeRevealed) Subject() Subject { return subjectOfReveal(e.Accounts) }
func (CodeRevealed) Story() string      { return "{actor} got a code for {accounts}" }

// Revealed implements [Reveal].
func (e CodeRevealed) Revealed() ([]AccountID, bool) { return e.Accounts, false }

// SecretRevealed tells that the owner read the secret of each account.
type SecretRevealed struct {
	Accounts []AccountID `json:"accounts"`
}

var _ = define[SecretRevealed](Activity, "A reply held the secret of one account, or of each account in a list.")

func (SecretRevealed) Type() Type         { return "twofold.secret.revealed" }
func (e SecretRevealed) Subject() Subject { return subjectOfReveal(e.Accounts) }
func (SecretRevealed) Story() string      { return "{actor} saw the secret of {accounts}" }

// Revealed implements [Reveal].
func (e SecretRevealed) Revealed() ([]AccountID, bool) { return e.Accounts, true }

// QRCodeRevealed tells that the owner saw an account's secret as a QR code.
type QRCodeRevealed struct {
	Account AccountID `json:"account"`
}

var _ = define[QRCodeRevealed](Activity, "The owner saw the QR code of an account, which holds its secret.")

func (QRCodeRevealed) Type() Type         { return "twofold.qrcode.revealed" }
func (e QRCodeRevealed) Subject() Subject { return e.Account.Subject() }
func (QRCodeRevealed) Story() string      { return "{actor} saw the QR code of {account}" }

// Revealed implements [Reveal].
func (e QRCodeRevealed) Revealed() ([]AccountID, bool) { return []AccountID{e.Account}, true }

// SecretExported tells that the owner exported accounts.
type SecretExported struct {
	Accounts []AccountID `json:"accounts"`
}

var _ = define[SecretExported](Activity, "The owner exported accounts with their secrets.")

func (SecretExported) Type() Type         { return "twofold.secret.exported" }
func (e SecretExported) Subject() Subject { return subjectOfReveal(e.Accounts) }
func (SecretExported) Story() string      { return "{actor} exported {accounts}" }

// Revealed implements [Reveal].
func (e SecretExported) Revealed() ([]AccountID, bool) { return e.Accounts, true }
