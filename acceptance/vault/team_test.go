// Package vault_test drives accounts, groups and sharing over HTTP.
package vault_test

import (
	"fmt"
	"maps"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

type fields = apiclient.Fields

const (
	accounts = "/api/v1/twofaccounts"
	groups   = "/api/v1/groups"
	// rfcSecret is the key of the test vectors in RFC 4226 and RFC 6238.
	rfcSecret = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"
)

// team is a server with both sharing switches on. Ada is its administrator.
type team struct {
	*twofoldtest.Server
	ada, bo, cy *apiclient.Person
}

func startTeam(t *testing.T, options ...twofoldtest.Option) team {
	t.Helper()
	t.Parallel()
	server := twofoldtest.Start(t, options...)
	all := team{server, withToken(server, "Ada"), withToken(server, "Bo"), withToken(server, "Cy")}
	all.ada.Set("enableSharing", true)
	all.ada.Set("enableAllUsersSharingScope", true)
	return all
}

// withToken registers someone who calls with a token, which no idle time ends.
func withToken(server *twofoldtest.Server, name string) *apiclient.Person {
	person := server.Register(name)
	person.Client = person.Script()
	return person
}

// form is a whole TOTP account, good for a POST or a PUT, with changes.
func form(changes fields) fields {
	all := fields{"otp_type": "totp", "service": "Forge", "account": "ops", "secret": rfcSecret, "digits": 6, "icon": nil}
	maps.Copy(all, changes)
	return all
}

type account int64

func (a account) path(rest string) string { return fmt.Sprintf("%s/%d%s", accounts, a, rest) }

func add(owner *apiclient.Person, changes fields) account {
	owner.T.Helper()
	return account(owner.Post(accounts, form(changes)).Want(201).At("id").Int())
}

func share(owner *apiclient.Person, a account, with ...*apiclient.Person) apiclient.Reply {
	var ids []int64
	for _, person := range with {
		ids = append(ids, person.ID)
	}
	return owner.Post(a.path("/shares"), fields{"user_ids": ids})
}

func transfer(owner *apiclient.Person, a account, to *apiclient.Person) apiclient.Reply {
	return owner.Patch(a.path("/owner"), fields{"new_owner_id": to.ID, "confirm_password": owner.Password})
}

func addGroup(owner *apiclient.Person, name string) (id int64, path string) {
	owner.T.Helper()
	id = owner.Post(groups, fields{"name": name}).Want(201).At("id").Int()
	return id, fmt.Sprintf("%s/%d", groups, id)
}

// recorded returns the events that an action adds to the log.
func (all team) recorded(action func()) (added []events.Event) {
	before := len(all.Events())
	action()
	for _, r := range all.Events()[before:] {
		added = append(added, r.Event)
	}
	return added
}

// plant adds accounts past the rules for forms, as an import or migration does.
func (all team) plant(owner *apiclient.Person, planted ...state.NewAccount) {
	all.T.Helper()
	for _, batch := range state.Batches(state.Operator, planted) {
		if _, err := writer.Answer(all.T.Context(), all.Writer, state.Operator, state.AddAccounts{Owner: events.UserID(owner.ID), Accounts: batch}); err != nil {
			all.T.Fatal(err)
		}
	}
}

func rfcAccount(kind otp.Type) otp.Account {
	normal, _ := otp.Account{Type: kind, Service: "Forge", Name: "ops", Secret: rfcSecret}.Normalize()
	return normal
}
