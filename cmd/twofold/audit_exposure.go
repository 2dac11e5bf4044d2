package main

import (
	"context"
	"fmt"

	"github.com/twofold/twofold/services/audit"
)

type auditExposureCommand struct {
	sourceFlags
	jsonFlag
	User string `arg:"" help:"An ID, email or name. A deleted user has only an ID."`
}

func (e auditExposureCommand) Run(ctx context.Context, c *console) error {
	return e.connect(ctx, c, func(server *client) error {
		people, err := loadRoster(ctx, server)
		if err != nil {
			return err
		}
		id, err := people.find(e.User)
		if err != nil {
			return err
		}
		report, err := askHistory[audit.Exposure](ctx, c, server, "/api/v1/history/exposure/"+id, nil)
		switch {
		case err != nil:
			return fmt.Errorf("user #%s: %w", id, err)
		case e.JSON:
			return printJSON(c, report)
		case len(report.Accounts) == 0:
			return c.printf("No account was ever open to %s.\n", people.name(report.User))
		}
		return printExposure(c, report, people)
	})
}

func printExposure(c *console, report audit.Exposure, people roster) error {
	table := c.table()
	fmt.Fprintf(table, "Accounts whose codes %s could get:\n\n", people.name(report.User))
	fmt.Fprintln(table, "ACCOUNT\tOWNER\tCODES SEEN\tSECRET\tLAST SEEN\tNOW")
	for _, a := range report.Accounts {
		secret := "not seen"
		if a.SecretSeen {
			secret = "SEEN"
		}
		fmt.Fprintf(table, "#%d\t%s\t%d\t%s\t%s\t%s\n", a.Account, people.name(a.Owner), a.CodesSeen, secret, timeOr(a.LastSeenAt, "never"), exposureStatus(a))
	}
	return table.Flush()
}

func exposureStatus(a audit.Exposed) string {
	switch {
	case a.Deleted:
		return "account deleted"
	case a.CanSee:
		return "still has access"
	case a.Rotated:
		return "secret replaced since"
	}
	return "no access"
}
