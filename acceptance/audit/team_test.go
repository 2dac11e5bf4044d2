package audit_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

const secret = "JBSWY3DPEHPK3PXP"

// team is Ada, the administrator, and two members, with both kinds of sharing on.
type team struct {
	*twofoldtest.Server
	ada, bo, cy *apiclient.Person
}

func startTeam(t *testing.T, options ...twofoldtest.Option) team {
	t.Parallel()
	server := twofoldtest.Start(t, options...)
	all := team{server, server.Register("Ada"), server.Register("Bo"), server.Register("Cy")}
	all.ada.Set("enableSharing", true)
	all.ada.Set("enableAllUsersSharingScope", true)
	return all
}

// addAccount returns the new account's path.
func addAccount(owner *apiclient.Client, service string) string {
	owner.T.Helper()
	fields := apiclient.Fields{"service": service, "account": "ops", "otp_type": "totp", "secret": secret}
	return "/api/v1/twofaccounts/" + owner.Post("/api/v1/twofaccounts", fields).Want(201).At("id").String()
}

func share(owner *apiclient.Person, account string, with ...int64) {
	owner.T.Helper()
	owner.Post(account+"/shares", apiclient.Fields{"user_ids": with}).Want(201)
}

func makeAuditor(admin, who *apiclient.Person, auditor bool) {
	admin.T.Helper()
	admin.Patch(who.Path("/auditor"), apiclient.Fields{"is_auditor": auditor}).Want(200)
}

// record writes events as the operator, for a history too long to make by hand.
func (all team) record(happened ...events.Event) {
	all.T.Helper()
	if err := all.Writer.Run(all.T.Context(), state.Operator, writer.Record(happened)); err != nil {
		all.T.Fatal(err)
	}
}

func texts(result gjson.Result) (all []string) {
	for _, item := range result.Array() {
		all = append(all, item.String())
	}
	return all
}

// reads expects a timeline to be exactly these sentences.
func reads(reader *apiclient.Person, path string, want ...string) {
	reader.T.Helper()
	if got := texts(reader.Get("/api/v1" + path).Want(200).At("events.#.sentence")); !slices.Equal(got, want) {
		reader.T.Errorf("%s reads at %s:\n%s\nwant:\n%s", reader.Name, path, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
