package importer

import (
	"cmp"
	"strings"

	"github.com/twofold/twofold/platform/otp"
)

const steamScheme, motpScheme = "steam://", "motp://"

func uriEntry(text string) (Entry, otp.URI) {
	if rest, ok := cutScheme(text, motpScheme); ok {
		text = "otpauth://motp/" + rest // so that it is listed by name
	}
	uri, err := otp.ParseImportedURI(text)
	entry := Entry{Account: uri.Account, URI: strings.Clone(text), Image: uri.Image}
	if err != nil {
		entry.Problem = err.Error()
	}
	return entry, uri
}

// keyEntry reads a password manager's one field for a URI, a steam:// key or a
// bare secret. The item's names fill in for those that the field lacks.
func keyEntry(key, service, name string) *Entry {
	key = strings.TrimSpace(key)
	if secret, ok := cutScheme(key, steamScheme); ok {
		return &Entry{Account: otp.Account{Type: otp.Steam, Service: service, Name: name, Secret: secret}}
	}
	if !strings.Contains(key, "://") {
		return &Entry{Account: otp.Account{Type: otp.TOTP, Service: service, Name: name, Secret: key}}
	}
	entry, _ := uriEntry(key)
	a := &entry.Account
	if a.Name == "" || a.Name == cmp.Or(a.Service, otp.Unnamed) {
		a.Name = name
	}
	a.Service = cmp.Or(a.Service, service)
	return &entry
}

// cutScheme takes a scheme, with its "://", in any case.
func cutScheme(text, scheme string) (rest string, found bool) {
	name, rest, found := strings.Cut(text, "://")
	return rest, found && strings.EqualFold(name+"://", scheme)
}
