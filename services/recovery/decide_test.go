package recovery

import (
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
)

var (
	stranger = state.Anonymous(events.Client{})
	bosClaim = Claim{Email: "bo@example.org", Nonce: "first"}
)

func linkForBo(purpose events.LinkPurpose, nonce string) events.LinkIssued {
	return issue(userview.User{ID: decidetest.Bo, Email: bosClaim.Email}, purpose, nonce)
}

func passwordOfBo(password events.Password) events.PasswordChanged {
	return events.PasswordChanged{User: decidetest.Bo, Sealed: events.Seal(password)}
}

func TestSendReset(t *testing.T) {
	command := SendReset{User: decidetest.Bo, Nonce: "first", Hash: "random"}
	t.Run("it remembers that an administrator chose the password", func(t *testing.T) {
		decidetest.Team().And(passwordOfBo(events.Password{Hash: "known", ChosenByAdmin: true})).When(decidetest.Ada, command).
			Then(t, passwordOfBo(events.Password{Hash: "random", ChosenByAdmin: true}), linkForBo(events.PasswordReset, "first"))
	})
	t.Run("a member cannot", func(t *testing.T) {
		decidetest.Team().When(decidetest.Cy, command).ThenFails(t, state.ErrNotAdmin)
	})
}

func TestAnAdministratorCannotPrintALink(t *testing.T) {
	decidetest.Team().When(decidetest.Ada, decidetest.Asking(PrintReset{Email: bosClaim.Email}, nil)).ThenFails(t, state.ErrNotOperator)
}

// A token is checked before the command is queued, and the link may end between the two.
func TestAClaimIsCheckedAgainWhenItIsDecided(t *testing.T) {
	issued := decidetest.Team().And(linkForBo(events.PasswordReset, "first"))
	command := decidetest.Asking(ResetPassword{Claim: bosClaim, Hash: "new"}, nil)
	used := events.LinkUsed{User: decidetest.Bo, Purpose: events.PasswordReset}

	issued.WhenCalledBy(stranger, command).
		Then(t, used, passwordOfBo(events.Password{Hash: "new"}), events.SignedIn{User: decidetest.Bo, Method: events.ByPassword})
	for name, since := range map[string]decidetest.History{
		"used":         issued.And(used),
		"replaced":     issued.And(linkForBo(events.PasswordReset, "second")),
		"expired":      issued.Later(time.Hour),
		"user deleted": issued.And(events.UserDeleted{User: decidetest.Bo}),
		"another kind": decidetest.Team().And(linkForBo(events.PasskeyRecovery, "first")),
	} {
		t.Run(name, func(t *testing.T) { since.WhenCalledBy(stranger, command).ThenRefuses(t, "email") })
	}
}
