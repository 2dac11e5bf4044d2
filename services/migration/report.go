package migration

import (
	"fmt"

	"github.com/twofold/twofold/platform/twofauth"
)

// Report tells the operator what a migration does. It names users and accounts by
// their IDs, and holds no label, secret or code.
type Report struct {
	Moved Counts `json:"moved"`
	// CodesCompared counts the accounts whose codes were found to match the source's.
	CodesCompared int `json:"codes_compared"`
	// Changed lists what moves, but not as it was.
	Changed    []Note `json:"changed"`
	LeftBehind []Note `json:"left_behind"`
}

// Counts says how many of each thing move.
type Counts struct {
	Users          int `json:"users"`
	Administrators int `json:"administrators"`
	Preferences    int `json:"preferences"`
	Identities     int `json:"sso_identities"`
	Passkeys       int `json:"passkeys"`
	Tokens         int `json:"tokens"`
	Accounts       int `json:"accounts"`
	Groups         int `json:"groups"`
	Shares         int `json:"shares"`
	Icons          int `json:"icons"`
	Settings       int `json:"settings"`
}

// Note is something that did not move as it was, and the reason.
type Note struct {
	What string `json:"what"`
	Why  string `json:"why"`
}

// newReport starts with what reading the installation has already shown.
func newReport(source *twofauth.Installation) Report {
	r := Report{Changed: []Note{}}
	r.leave("dates of creation and of last visits", "history begins with the migration")
	const unprovable = "history holds only what Twofold itself recorded; keep a copy of the old database if you need them"
	for _, rows := range []struct {
		count     int
		what, why string
	}{
		{source.LeftBehind.SignInRecords, "sign-in records", unprovable},
		{source.LeftBehind.CodeRecords, "code log records", unprovable},
		{source.LeftBehind.Favourites, "favourites", "Twofold has none"},
		{source.LeftBehind.DeadTokens, "revoked or expired tokens", "they no longer work"},
		{source.LeftBehind.OldPasskeys, "passkeys from before October 2022", "2FAuth itself no longer accepts them"},
	} {
		if rows.count > 0 {
			r.leave(fmt.Sprintf("%s (%d)", rows.what, rows.count), rows.why)
		}
	}
	for _, problem := range source.Problems {
		if row := fmt.Sprintf("row %s of %s", problem.ID, problem.Table); problem.Kept {
			r.change(row, problem.Reason)
		} else {
			r.leave(row, problem.Reason)
		}
	}
	return r
}

func (r *Report) change(what, why string) { r.Changed = append(r.Changed, Note{what, why}) }

func (r *Report) leave(what, why string) { r.LeftBehind = append(r.LeftBehind, Note{what, why}) }

func ofUser(what string, user int64) string { return fmt.Sprintf("%s of user %d", what, user) }
