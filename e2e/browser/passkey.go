package browser

import (
	"github.com/chromedp/cdproto/webauthn"
)

// AddAuthenticator gives the tab a virtual device that makes and uses passkeys
// without asking.
func (tab *Tab) AddAuthenticator() {
	tab.T.Helper()
	Call(tab, webauthn.Enable, webauthn.EnableParams{})
	Call(tab, webauthn.AddVirtualAuthenticator, webauthn.AddVirtualAuthenticatorParams{Options: &webauthn.VirtualAuthenticatorOptions{
		Protocol: webauthn.AuthenticatorProtocolCtap2, Transport: webauthn.AuthenticatorTransportInternal,
		HasResidentKey: true, HasUserVerification: true, IsUserVerified: true, AutomaticPresenceSimulation: true,
	}})
}
