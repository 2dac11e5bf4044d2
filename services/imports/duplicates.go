package imports

import (
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/state"
)

// identity is what makes two accounts the same. A period, a counter or an icon
// does not, and nor does the spelling of a secret.
type identity struct {
	service, name, key string
	kind               otp.Type
	algorithm          otp.Algorithm
	digits             int
}

func identify(a otp.Account) identity {
	key, _ := a.Key() // a normalized account has one
	return identity{a.Service, a.Name, string(key), a.Type, a.Algorithm, a.Digits}
}

// owned returns the identities of the caller's accounts that are named like any
// of these. It decodes no other secret, since every command waits for it.
func owned(m state.Moment, candidates []otp.Account) map[identity]bool {
	type label struct{ service, name string }
	labels := map[label]bool{}
	for _, candidate := range candidates {
		labels[label{candidate.Service, candidate.Name}] = true
	}
	found := map[identity]bool{}
	for account := range m.Vault.Owned(m.Me.ID) {
		if labels[label{account.OTP.Service, account.OTP.Name}] {
			found[identify(account.OTP)] = true
		}
	}
	return found
}
