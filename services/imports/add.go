package imports

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/state"
)

// AddMissing creates those of some accounts that the caller does not own yet,
// and any groups that they need.
type AddMissing struct{ Accounts []state.NewAccount }

// Decide answers with the IDs of the accounts created.
func (c AddMissing) Decide(m state.Moment) ([]events.AccountID, []events.Event, error) {
	candidates := make([]otp.Account, len(c.Accounts))
	for i, account := range c.Accounts {
		candidates[i] = account.OTP
	}
	have, fallback := owned(m, candidates), m.DefaultGroup()
	var missing []state.NewAccount
	for _, account := range c.Accounts {
		if account.GroupName == "" {
			account.Group = fallback
		}
		if id := identify(account.OTP); !have[id] {
			have[id], missing = true, append(missing, account)
		}
	}
	return state.AddAccounts{Accounts: missing}.Decide(m)
}
