package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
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
	table := c.table()
	fmt.Fprintf(table, "Position %d, %s\n", past.Position, timeOr(past.Time, "before the first commit"))
	names := map[events.UserID]string{}
	fmt.Fprintln(table, "\nUSER\tNAME\tEMAIL\tROLE")
	for _, user := range past.Users {
		name, email := fmt.Sprintf("user #%d", user.ID), "(erased)"
		if user.Name != nil && user.Email != nil {
			name, email = printable(*user.Name), printable(*user.Email)
		}
		names[user.ID] = name
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\n", user.ID, name, email, role(user.Admin, user.Auditor))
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
