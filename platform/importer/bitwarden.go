package importer

import (
	"cmp"
	"strings"
)

const formatBitwarden = "Bitwarden"

type bitwardenItem struct {
	Name, FolderID, CollectionIDs loose
	Login                         struct {
		Username loose
		TOTP     string
	}
}

func (r *reading) readBitwarden(file object) error {
	r.Format = formatBitwarden
	if string(file["encrypted"]) == "true" {
		return cannotDecrypt(formatBitwarden)
	}
	folders, collections := namesByID(file["folders"]), namesByID(file["collections"])
	return addItems(r, file["items"], func(item bitwardenItem) *Entry {
		group := cmp.Or(folders[item.FolderID], collections[item.CollectionIDs])
		return bitwardenEntry(item.Login.TOTP, string(item.Name), string(item.Login.Username), group)
	})
}

// bitwardenEntry gives nil for an item with no OTP.
func bitwardenEntry(key, name, username, group string) *Entry {
	// A spreadsheet's words for "nothing" could pass for base32.
	switch strings.ToLower(strings.TrimSpace(key)) {
	case "", "-", "na", "n/a", "#n/a", "nan", "none", "null":
		return nil
	}
	entry := keyEntry(key, name, username)
	entry.Group = group
	return entry
}
