package state

import (
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/userview"
)

// ErrSSOOnly refuses a password, passkey or mailed link.
var ErrSSOOnly = refusal.New(refusal.Unsupported, "This site lets people in through single sign-on only.")

// SSOOnly reports whether members must use single sign-on. They need not while
// it is switched off.
func (s *State) SSOOnly() bool {
	return s.Settings.On(settingsview.UseSSOOnly) && s.Settings.On(settingsview.EnableSSO)
}

// HeldToSSO reports whether a user must use single sign-on. Administrators never
// must, so that a broken provider cannot lock everyone out.
func (s *State) HeldToSSO(user userview.User) bool { return !user.Admin && s.SSOOnly() }

// TokensSuspended reports whether SSO-only mode keeps a user from using and
// managing personal access tokens.
func (s *State) TokensSuspended(user userview.User) bool {
	return s.HeldToSSO(user) && !s.Settings.On(settingsview.AllowPATWhileSSOOnly)
}

// RequireLocalSignIn passes an email that may use a password, passkey or mailed
// link, or returns [ErrSSOOnly]. An unknown email fares as a member's does.
func (m Moment) RequireLocalSignIn(email string) error {
	if user, _ := m.Users.WithEmail(email); m.HeldToSSO(user) {
		return ErrSSOOnly
	}
	return nil
}
