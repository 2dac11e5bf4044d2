// Package passkeytest makes passkeys for the software authenticator of tests.
package passkeytest

import "github.com/descope/virtualwebauthn"

// wholeKey is the length of a P-256 COSE key with both coordinates in full.
const wholeKey = 77

// New returns a passkey that a server accepts. The library drops a coordinate's
// leading zero, which spoils one key in 128.
func New() virtualwebauthn.Credential {
	for {
		if credential := virtualwebauthn.NewCredential(virtualwebauthn.KeyTypeEC2); len(credential.Key.AttestationData()) == wholeKey {
			return credential
		}
	}
}
