package vaultview

import (
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
)

// Account is a snapshot that is never changed in place, so it stays valid after
// the state has moved on. It holds the secret: check rights before passing it on.
type Account struct {
	ID    events.AccountID
	Owner events.UserID
	// Icon is 0 for none. The icon may have been deleted since.
	Icon events.IconID
	OTP  otp.Account
	// URI is the otpauth URI that the account began as.
	URI string
	// Broken means that OTP gives no code, as can be true of a migrated account.
	Broken bool
	// Erased is true only when looking back at an account deleted since.
	Erased bool
}

// Label names the account as "Service (account)".
func (a *Account) Label() string {
	if a.OTP.Service == "" {
		return a.OTP.Name
	}
	return a.OTP.Service + " (" + a.OTP.Name + ")"
}

// Details returns an account as events hold it.
func Details(a otp.Account) events.AccountDetails {
	return events.AccountDetails{
		Type: string(a.Type), Service: a.Service, Name: a.Name, Secret: a.Secret,
		Digits: a.Digits, Algorithm: string(a.Algorithm), Period: a.Period, Counter: a.Counter,
	}
}

func (a *Account) describe(d events.AccountDetails) {
	a.OTP = otp.Account{
		Type: otp.Type(d.Type), Service: d.Service, Name: d.Name, Secret: d.Secret,
		Digits: d.Digits, Algorithm: otp.Algorithm(d.Algorithm), Period: d.Period, Counter: d.Counter,
	}
	_, err := a.OTP.Code(time.Unix(0, 0))
	a.Broken = err != nil
}
