package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/audit"
)

type auditStateCommand struct {
	sourceFlags
	jsonFlag
	At string `placeholder:"WHEN" default:"now" help:"A position, or a date or time (UTC, unless it has an offset)."`
}

// Validate makes a bad time wrong usage, before anything is started.
func (s auditStateCommand) Validate() error {
	_, err := audit.ParsePoint(s.At, time.UTC)
	return asUsage(err)
}

func (s auditStateCommand) Run(ctx context.Context, c *console) error {
	return s.connect(ctx, c, func(server *client) error {
		past, err := askHistory[audit.Snapshot](ctx, c, server, "/api/v1/history/state", url.Values{"at": {s.At}})
		if err != nil {
			return err
		}
		if s.JSON {
			return printJSON(c, past)
		}
		return printSnapshot(c, past)
	})
}

func printSnapshot(c *console, past audit.Snapshot) error {
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "Position %d, %s\n", past.Position, auditTime(past.Time, "before the first commit"))
	names := map[events.UserID]string{}
	fmt.Fprintln(table, "\nUSER\tNAME\tEMAIL\tROLE")
	for _, user := range past.Users {
		name, email := fmt.Sprintf("user #%d", user.ID), "(erased)"
		if user.Name != nil && user.Email != nil {
			name, email = printable(*user.Name), printable(*user.Email)
		}
		names[user.ID] = name
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\n", user.ID, name, email, auditRole(user))
	}
	fmt.Fprintln(table, "\nSETTING\tVALUE")
	for _, name := range slices.Sorted(maps.Keys(past.Settings)) {
		fmt.Fprintf(table, "%s\t%s\n", printable(name), printable(string(past.Settings[name])))
	}
	fmt.Fprintln(table, "\nACCOUNT\tOWNER\tWHO ELSE COULD GET CODES")
	for _, access := range past.Access {
		others := make([]string, len(access.Users))
		for i, user := range access.Users {
			others[i] = names[user]
		}
		fmt.Fprintf(table, "#%d\t%s\t%s\n", access.Account, names[access.Owner], cmp.Or(strings.Join(others, ", "), "nobody"))
	}
	return table.Flush()
}

func auditRole(user audit.Person) string {
	switch {
	case user.Admin && user.Auditor:
		return "administrator, auditor"
	case user.Admin:
		return "administrator"
	case user.Auditor:
		return "auditor"
	}
	return "member"
}

func auditTime(t *time.Time, otherwise string) string {
	if t == nil {
		return otherwise
	}
	return t.Format(time.RFC3339)
}
