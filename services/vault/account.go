package vault

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
)

// Account is a 2FA account as one caller may see it.
type Account struct {
	ID events.AccountID
	// Group is the caller's own group, or 0.
	Group events.GroupID
	// OTP has a Secret only if one was asked for, by the owner.
	OTP otp.Account
	// Icon is a file name, or "".
	Icon string
	// Borrowed is true for a recipient, who is told the OwnerName.
	Borrowed  bool
	OwnerName string
	// Shared and SharedWithAll are for the owner. At most one is true.
	Shared, SharedWithAll bool
	// Broken means that the account gives no code until it is edited.
	Broken bool
	// Code is set if it was asked for, unless the account is HOTP or broken.
	Code *Code
}
