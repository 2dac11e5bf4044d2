package main

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/twofold/twofold/events"
)

type usersCommand struct {
	List    usersListCommand    `cmd:"" help:"List the users."`
	Recover usersRecoverCommand `cmd:"" help:"Print a link that resets a user's password."`
}

type usersListCommand struct {
	dataFlag
	jsonFlag
}

type listedUser struct {
	ID        events.UserID `json:"id"`
	Name      string        `json:"name"`
	Email     string        `json:"email"`
	IsAdmin   bool          `json:"is_admin"`
	IsAuditor bool          `json:"is_auditor"`
	Accounts  int           `json:"twofaccounts_count"`
	CreatedAt time.Time     `json:"created_at_iso"`
	LastSeen  time.Time     `json:"last_seen_at_iso"`
}

func (l usersListCommand) Run(ctx context.Context, c *console) error {
	return l.operate(ctx, c, func(server *client) error {
		listed, err := call[[]listedUser](ctx, server, http.MethodGet, "/api/v1/users", nil)
		if err != nil {
			return err
		}
		if l.JSON {
			return printJSON(c, listed)
		}
		table := c.table()
		fmt.Fprintln(table, "ID\tNAME\tEMAIL\tROLE\tACCOUNTS\tLAST SEEN")
		for _, u := range listed {
			fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%d\t%s\n", u.ID, printable(u.Name), printable(u.Email), role(u.IsAdmin, u.IsAuditor), u.Accounts, u.LastSeen.Format(time.RFC3339))
		}
		return table.Flush()
	})
}

type usersRecoverCommand struct {
	dataFlag
	jsonFlag
	Email string `arg:"" help:"The user's email."`
}

func (u usersRecoverCommand) Run(ctx context.Context, c *console) error {
	return u.operate(ctx, c, func(server *client) error {
		issued, err := call[struct {
			Link string `json:"link"`
		}](ctx, server, http.MethodPost, "/operator/users/recover", url.Values{"email": {u.Email}})
		if err != nil {
			return err
		}
		if u.JSON {
			return printJSON(c, issued)
		}
		return c.printf("This link works once, for 60 minutes, and is recorded in the history:\n%s\n", issued.Link)
	})
}
