package twofauth

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
)

// readIcons prefers the file, which is what 2FAuth serves, to the table.
func (r *reader) readIcons(ctx context.Context) error {
	contents, failures := map[string][]byte{}, map[string]error{}
	for _, account := range r.Accounts {
		if _, tried := failures[account.Icon]; account.Icon != "" && !tried {
			contents[account.Icon], failures[account.Icon] = r.storage.icon(account.Icon)
		}
	}
	err := r.each(ctx, "icons", func(row *row) {
		if name := row.text("name"); failures[name] != nil {
			contents[name], failures[name] = r.storedIcon(row.text("content"))
		}
	})
	for i, account := range r.Accounts {
		if failure := failures[account.Icon]; failure != nil {
			r.note("twofaccounts", account.ID, "its icon cannot be read: "+failure.Error())
			r.Accounts[i].Icon = ""
		} else if content, unlisted := contents[account.Icon]; unlisted {
			r.Icons = append(r.Icons, Icon{Name: account.Icon, Content: content})
			delete(contents, account.Icon)
		}
	}
	return err
}

func (r *reader) storedIcon(value string) ([]byte, error) {
	encoded, err := r.decrypter.decrypt(value)
	if err != nil {
		return nil, fmt.Errorf("content %w", err)
	}
	content, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return nil, errors.New("content is not base64")
	}
	return content, nil
}
