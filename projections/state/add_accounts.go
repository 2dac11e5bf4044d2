package state

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/vaultview"
)

// Refusals of [AddAccounts].
var (
	ErrUnknownGroup = refusal.New(refusal.NotFound, "There is no such group.")
	ErrIDTaken      = refusal.New(refusal.Conflict, "An account or group with that ID exists already.")
)

// NewAccount is one account of [AddAccounts].
type NewAccount struct {
	// ID is 0 for the next free one.
	ID events.AccountID
	// OTP is stored as it is, even if it gives no code.
	OTP otp.Account
	// URI is what the account was read from. If it is empty or very long, one
	// is generated.
	URI string
	// Icon is a stored icon's file name. Any other text means none.
	Icon string
	// Group is one of the owner's groups. If it is 0, GroupName may name one,
	// which is created if need be.
	Group     events.GroupID
	GroupName string
}

// NewGroup is one group of [AddAccounts].
type NewGroup struct {
	// ID is 0 for the next free one.
	ID events.GroupID
	events.GroupDetails
}

// AddAccounts is the command to add groups and accounts to one vault, all or
// none. It is here because saving, importing and migrating all need it.
//
// Only the operator may name another owner or choose IDs, and must choose ones
// that have never been used. [Batches] keeps a command within one commit.
type AddAccounts struct {
	// Owner is 0 for the caller.
	Owner    events.UserID
	Groups   []NewGroup
	Accounts []NewAccount
}

// Decide answers with the accounts' IDs, in order.
func (c AddAccounts) Decide(m Moment) ([]events.AccountID, []events.Event, error) {
	owner := cmp.Or(c.Owner, m.Me.ID)
	if err := c.authorise(m, owner); err != nil {
		return nil, nil, err
	}
	a := newAddition(m, owner, c)
	for _, group := range c.Groups {
		if _, err := a.addGroup(group); err != nil {
			return nil, nil, err
		}
	}
	ids := make([]events.AccountID, len(c.Accounts))
	for i, account := range c.Accounts {
		var err error
		if ids[i], err = a.addAccount(account); err != nil {
			return nil, nil, err
		}
	}
	return ids, a.decided, nil
}

func (c AddAccounts) authorise(m Moment, owner events.UserID) error {
	choosesIDs := slices.ContainsFunc(c.Groups, func(g NewGroup) bool { return g.ID != 0 }) ||
		slices.ContainsFunc(c.Accounts, func(a NewAccount) bool { return a.ID != 0 })
	if owner == m.Me.ID && !choosesIDs {
		return m.RequireUser()
	}
	if err := m.RequireOperator(); err != nil {
		return err
	}
	_, err := m.User(owner)
	return err
}

// maxKeptURI is more than a QR code holds. Longer URIs carry a picture.
const maxKeptURI = 4096

func (a NewAccount) details() events.AccountDetails {
	details := vaultview.Details(a.OTP)
	if details.URI = a.URI; a.URI == "" || len(a.URI) > maxKeptURI {
		details.URI = a.OTP.URI()
	}
	return details
}

// Batches splits accounts into runs that each fit one commit by this caller,
// together with the groups that their GroupNames create.
func Batches(caller Caller, accounts []NewAccount) (batches [][]NewAccount) {
	const framing = 700 // of a record and its boxes, with room for a group's name
	client := sealedSize(caller.Client)
	start, size := 0, 0
	for i, account := range accounts {
		cost := framing + client + sealedSize(account.details())
		if account.GroupName != "" {
			cost += framing + client
		}
		if size+cost > eventlog.MaxRecordBytes && i > start {
			batches, start, size = append(batches, accounts[start:i]), i, 0
		}
		size += cost
	}
	if start < len(accounts) {
		batches = append(batches, accounts[start:])
	}
	return batches
}

func sealedSize[T events.Client | events.AccountDetails](private T) int {
	encoded, _ := json.Marshal(private) // strings and numbers always encode
	return base64.StdEncoding.EncodedLen(len(encoded))
}
