package web

import (
	"net/url"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/services/vault"
)

// codeRow is an account in a list. It holds nothing secret.
type codeRow struct {
	ID          events.AccountID
	Title, Name string
	// Icon is an address. Without one, Initial stands in, unless icons are off.
	Icon, Initial string
	// Sharing says who shares the account, or with whom.
	Sharing string
	// Groups has the IDs of the groups that show the row, with spaces between them.
	Groups string

	Borrowed, Broken, ByCounter, Hidden bool
}

func (v *visit) codeRows(accounts []vault.Account) []codeRow {
	withIcons := preferences.ShowAccountsIcons.Of(v.me.Preferences)
	rows := make([]codeRow, len(accounts))
	for i, account := range accounts {
		if rows[i] = v.codeRow(account); !withIcons {
			rows[i].Icon, rows[i].Initial = "", ""
		}
	}
	return rows
}

func (v *visit) codeRow(account vault.Account) codeRow {
	row := codeRow{
		ID: account.ID, Title: account.OTP.Service, Name: account.OTP.Name,
		Borrowed: account.Borrowed, Broken: account.Broken, ByCounter: account.OTP.Type == otp.HOTP,
	}
	if row.Title == "" {
		row.Title, row.Name = row.Name, ""
	}
	if row.Initial = initial(row.Title); account.Icon != "" {
		row.Icon = v.iconAddress(account.Icon)
	}
	for _, group := range groupsShowing(account) {
		row.Groups += " " + digitsOf(group)
	}
	switch {
	case account.Borrowed:
		row.Sharing = "Shared by " + account.OwnerName
	case account.SharedWithAll:
		row.Sharing = "Shared with everyone"
	case account.Shared:
		row.Sharing = "Shared"
	}
	return row
}

func (v *visit) iconAddress(name string) string {
	return v.site.address.Path("/storage/icons/" + url.PathEscape(name))
}

// Label names the account in a sentence.
func (r codeRow) Label() string {
	if r.Name == "" {
		return r.Title
	}
	return r.Title + " (" + r.Name + ")"
}

func (r codeRow) matches(words []string) bool {
	text := strings.ToLower(r.Title + " " + r.Name)
	return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
}
