package main

import (
	"context"
	"fmt"
	"net/http"
	"text/tabwriter"
	"time"

	"github.com/twofold/twofold/events"
)

var _ = register[usersCommand]("users", "Look after users.")

type usersCommand struct {
	List    usersListCommand    `cmd:"" help:"List the users."`
	Recover usersRecoverCommand `cmd:"" help:"Print a link with which a user can choose a new password."`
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

func (u listedUser) role() string {
	switch {
	case u.IsAdmin:
		return "administrator"
	case u.IsAuditor:
		return "auditor"
	default:
		return "member"
	}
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
		table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "ID\tNAME\tEMAIL\tROLE\tACCOUNTS\tLAST SEEN")
		for _, u := range listed {
			fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%d\t%s\n", u.ID, printable(u.Name), printable(u.Email), u.role(), u.Accounts, u.LastSeen.Format(time.RFC3339))
		}
		return table.Flush()
	})
}
