package vault_test

import (
	"encoding/base64"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/vault"
	"github.com/twofold/twofold/services/writer"
)

var plain = otp.Account{Type: otp.TOTP, Service: "Forge", Name: "ops", Secret: "EEEEEEEE", Digits: 6, Algorithm: otp.SHA1, Period: 30}

func created(id events.AccountID, group events.GroupID, account otp.Account) events.Event {
	details := vaultview.Details(account)
	details.URI = account.URI()
	return events.AccountCreated{Account: id, Owner: decidetest.Bo, Group: group, Sealed: events.Seal(details)}
}

func TestAddAccounts(t *testing.T) {
	named := func(id events.GroupID, name string) events.Event {
		return events.GroupCreated{User: decidetest.Bo, Group: id, Sealed: events.Seal(events.GroupDetails{Name: name})}
	}
	team := decidetest.Team().And(named(1, "Work"), created(1, 0, plain))
	adding := func(owner events.UserID, accounts ...state.NewAccount) writer.Command {
		return decidetest.Asking(state.AddAccounts{Owner: owner, Accounts: accounts}, nil)
	}
	in := func(group string) state.NewAccount { return state.NewAccount{OTP: plain, GroupName: group} }

	t.Run("groups are found by name, or created once", func(t *testing.T) {
		team.When(decidetest.Bo, adding(0, in("Work"), in("R&D"), in(" R&D"), in("all"))).
			Then(t, created(2, 1, plain), named(2, "R&D"), created(3, 2, plain), created(4, 2, plain), created(5, 0, plain))
	})
	t.Run("the operator keeps given IDs, and new ones come after them", func(t *testing.T) {
		team.WhenCalledBy(state.Operator, adding(decidetest.Bo, in(""), state.NewAccount{ID: 7, OTP: plain})).
			Then(t, created(8, 0, plain), created(7, 0, plain))
		team.WhenCalledBy(state.Operator, adding(decidetest.Bo, state.NewAccount{ID: 1})).ThenFails(t, state.ErrIDTaken)
	})
	t.Run("no user chooses an ID, another vault or another's group", func(t *testing.T) {
		team.When(decidetest.Ada, adding(0, state.NewAccount{ID: 7})).ThenFails(t, state.ErrNotOperator)
		team.When(decidetest.Ada, adding(decidetest.Bo, in(""))).ThenFails(t, state.ErrNotOperator)
		team.When(decidetest.Ada, adding(0, state.NewAccount{Group: 1})).ThenFails(t, state.ErrUnknownGroup)
	})
}

func TestUpdateAccount(t *testing.T) {
	steam := otp.Account{Type: otp.Steam, Service: "Games", Name: "bo", Secret: "EEE=====", Digits: 5, Algorithm: otp.SHA1, Period: 30}
	team := decidetest.Team().And(created(1, 0, steam))
	editing := func(secret string) writer.Command {
		fields := vault.Fields{Type: "steamtotp", Service: "Games", Name: "bo", Secret: secret}
		return decidetest.Asking(vault.UpdateAccount{Account: 1, Fields: fields}, nil)
	}
	withSecret := func(secret string, changed bool) events.Event {
		details := vaultview.Details(steam)
		details.Secret = secret
		return events.AccountUpdated{Account: 1, SecretChanged: changed, Sealed: events.Seal(details)}
	}

	t.Run("an imported Steam account keeps its service, and an empty secret the old one", func(t *testing.T) {
		team.When(decidetest.Bo, editing("")).Then(t)
	})
	t.Run("only another key counts as a new secret", func(t *testing.T) {
		team.When(decidetest.Bo, editing("ffff ffff")).Then(t, withSecret("FFFFFFFF", true))
		team.When(decidetest.Bo, editing("EEF")).Then(t, withSecret("EEF=====", false))
	})
}

func TestAVaultOf20000AccountsFitsOneCommit(t *testing.T) {
	const size, firstID = 20_000, 1_000_000
	past := make([]events.Event, size)
	for i := range past {
		past[i] = created(events.AccountID(firstID+i), 0, plain)
	}
	team := decidetest.Team().And(past...)

	for name, command := range map[string]writer.Command{
		"list":    decidetest.Asking(vault.ListAccounts{Reveal: vault.Reveal{Secrets: true, Codes: true}}, nil),
		"reorder": decidetest.Asking(vault.OrderAccounts{First: []events.AccountID{firstID + 9}}, nil),
	} {
		outcome, total := team.When(decidetest.Bo, command), 0
		for _, event := range outcome.Events {
			public, private, err := events.Marshal(event)
			if err != nil {
				t.Fatal(err)
			}
			total += len(public) + base64.StdEncoding.EncodedLen(len(private))
		}
		if outcome.Err != nil || total < size || total > eventlog.MaxRecordBytes/2 {
			t.Errorf("%s takes %d bytes, with the error %v", name, total, outcome.Err)
		}
	}
}
