package importer

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/twofold/twofold/platform/otp"
)

const formatStratum = "Stratum"

// Stratum's enumerations.
var (
	stratumTypes      = []otp.Type{"", otp.HOTP, otp.TOTP, "motp", otp.Steam, "yandex"}
	stratumAlgorithms = []otp.Algorithm{otp.SHA1, otp.SHA256, otp.SHA512}
)

type stratumAuthenticator struct {
	Type, Algorithm         number
	Issuer, Username, Icon  loose
	Secret                  string
	Digits, Period, Counter number
}

// isEncryptedStratum looks for the app's former name followed by binary data.
func isEncryptedStratum(raw []byte) bool {
	const header = "AuthenticatorPro"
	return len(raw) > len(header) && bytes.EqualFold(raw[:len(header)], []byte(header)) && !utf8.Valid(raw)
}

func (r *reading) readStratum(file object) error {
	r.Format = formatStratum
	groups, icons := stratumGroups(file), stratumIcons(file)
	return addItems(r, file["Authenticators"], func(a stratumAuthenticator) *Entry {
		return &Entry{
			Account: otp.Account{
				Type: enumerated(stratumTypes, a.Type, ""), Service: string(a.Issuer), Name: string(a.Username), Secret: a.Secret,
				Algorithm: enumerated(stratumAlgorithms, a.Algorithm, "unknown"),
				Digits:    a.Digits.int(), Period: a.Period.int(), Counter: int64(a.Counter),
			},
			Group: groups[a.Secret],
			Icon:  icons[a.Icon],
		}
	})
}

// stratumGroups gives the first category of each account, which Stratum identifies by its secret.
func stratumGroups(file object) map[string]string {
	categories, groups := namesByID(file["Categories"]), map[string]string{}
	links := decoded[struct{ CategoryID, AuthenticatorSecret loose }](file["AuthenticatorCategories"])
	for _, link := range slices.Backward(links) {
		groups[string(link.AuthenticatorSecret)] = categories[link.CategoryID]
	}
	return groups
}

// stratumIcons gives the custom icons. An icon's name without "@" is of a picture inside the app.
func stratumIcons(file object) map[loose][]byte {
	icons := map[loose][]byte{}
	for _, icon := range decoded[struct{ ID, Data loose }](file["CustomIcons"]) {
		icons["@"+icon.ID] = fromBase64(string(icon.Data))
	}
	return icons
}
