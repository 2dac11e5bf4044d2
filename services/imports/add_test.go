package imports_test

import (
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/imports"
	"github.com/twofold/twofold/services/writer"
)

const bo, cy = decidetest.Bo, decidetest.Cy

func account(name string) otp.Account {
	return otp.Account{Type: otp.TOTP, Service: "Forge", Name: name, Secret: "JBSWY3DPEHPK3PXP", Digits: 6, Algorithm: otp.SHA1, Period: 30}
}

func created(id events.AccountID, owner events.UserID, a otp.Account) events.AccountCreated {
	details := vaultview.Details(a)
	details.URI = a.URI()
	return events.AccountCreated{Account: id, Owner: owner, Sealed: events.Seal(details)}
}

func adding(accounts ...state.NewAccount) writer.Command {
	return decidetest.Asking(imports.AddMissing{Accounts: accounts}, nil)
}

func TestAddMissing(t *testing.T) {
	ops, dev := account("ops"), account("dev")
	team := decidetest.Team().And(created(1, bo, ops))

	t.Run("what another node added meanwhile is left out", func(t *testing.T) {
		team.When(bo, adding(state.NewAccount{OTP: ops, GroupName: "Work"}, state.NewAccount{OTP: dev})).Then(t, created(2, bo, dev))
	})
	t.Run("someone else's account is no duplicate", func(t *testing.T) {
		team.When(cy, adding(state.NewAccount{OTP: ops})).Then(t, created(2, cy, ops))
	})
	t.Run("another spelling of a secret is one", func(t *testing.T) {
		typed, respelled := dev, dev
		typed.Secret, respelled.Secret = "JBSWY3DPEF======", "JBSWY3DPEE======"
		team.And(created(2, bo, typed)).When(bo, adding(state.NewAccount{OTP: respelled})).Then(t)
	})
	t.Run("a group is made once, before its accounts", func(t *testing.T) {
		first, second := created(2, cy, ops), created(3, cy, dev)
		first.Group, second.Group = 1, 1
		team.When(cy, adding(state.NewAccount{OTP: ops, GroupName: "Work"}, state.NewAccount{OTP: dev, GroupName: "Work"})).
			Then(t, events.GroupCreated{User: cy, Group: 1, Sealed: events.Seal(events.GroupDetails{Name: "Work"})}, first, second)
	})
	t.Run("the default group may be the active one, but not someone else's", func(t *testing.T) {
		filed := created(2, bo, dev)
		filed.Group = 1
		following := team.And(events.GroupCreated{User: bo, Group: 1}, events.GroupCreated{User: cy, Group: 2}, preferences.DefaultGroup.Event(bo, -1))
		following.And(preferences.ActiveGroup.Event(bo, 1)).When(bo, adding(state.NewAccount{OTP: dev})).Then(t, filed)
		following.And(preferences.ActiveGroup.Event(bo, 2)).When(bo, adding(state.NewAccount{OTP: dev})).Then(t, created(2, bo, dev))
	})
	t.Run("the operator has no vault", func(t *testing.T) {
		team.WhenCalledBy(state.Operator, adding(state.NewAccount{OTP: dev})).ThenFails(t, state.ErrUnauthenticated)
	})
}
