package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twofold/twofold/services/migration"
)

func describeMigration(report migration.Report, dryRun bool) string {
	moved, heading := report.Moved, "Moved:"
	closing := fmt.Sprintf("The codes of all %d accounts match 2FAuth's. Start the server with twofold serve.", report.CodesCompared)
	if dryRun {
		heading, closing = "Would move:", "This was a dry run. Nothing was written."
	}
	lines := []string{heading}
	for _, row := range []struct {
		count int
		what  string
	}{
		{moved.Users, "users"}, {moved.Administrators, "of them administrators"}, {moved.Preferences, "preferences"},
		{moved.Identities, "SSO identities"}, {moved.Passkeys, "passkeys"}, {moved.Tokens, "API tokens"}, {moved.Accounts, "accounts"},
		{moved.Groups, "groups"}, {moved.Shares, "shares"}, {moved.Icons, "icons"}, {moved.Settings, "settings"},
	} {
		lines = append(lines, fmt.Sprintf("%7d %s", row.count, row.what))
	}
	lines = slices.Concat(lines, describeNotes("Changed:", report.Changed), describeNotes("Left behind:", report.LeftBehind))
	return strings.Join(append(lines, "", closing, ""), "\n")
}

func describeNotes(heading string, notes []migration.Note) (lines []string) {
	if len(notes) > 0 {
		lines = []string{"", heading}
	}
	for _, note := range notes {
		lines = append(lines, printable("  - "+note.What+": "+note.Why))
	}
	return lines
}
