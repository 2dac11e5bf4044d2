package history

import (
	"math"
	"slices"
	"sync"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
)

// ownerAfter returns the account to which an event gives an owner.
func ownerAfter(event events.Event) (events.AccountID, events.UserID, bool) {
	switch e := event.(type) {
	case events.AccountCreated:
		return e.Account, e.Owner, true
	case events.AccountTransferred:
		return e.Account, e.To, true
	}
	return 0, 0, false
}

// Owner returns who owns an account, or owned it when it was deleted. It is 0
// for an account that has not been indexed.
func (x *Index) Owner(account events.AccountID) events.UserID {
	return x.OwnerBefore(account, math.MaxUint64)
}

// OwnerBefore returns who owned an account just before a commit, or else its
// first owner.
func (x *Index) OwnerBefore(account events.AccountID, position eventlog.Position) (owner events.UserID) {
	x.owners.mu.RLock()
	defer x.owners.mu.RUnlock()
	for i, t := range x.owners.tenures[account] {
		if i == 0 || t.since < position {
			owner = t.owner
		}
	}
	return owner
}

type tenure struct {
	owner events.UserID
	since eventlog.Position
}

// owners is the table of that name, in memory.
type owners struct {
	mu      sync.RWMutex
	tenures map[events.AccountID][]tenure
	// received has the accounts that were ever transferred to each user.
	received map[events.UserID][]events.AccountID
}

func (o *owners) load(r reader) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.tenures, o.received = map[events.AccountID][]tenure{}, map[events.UserID][]events.AccountID{}
	var account events.AccountID
	var t tenure
	return r.each(`SELECT account, owner, since FROM owners ORDER BY event`, nil, []any{&account, &t.owner, &t.since}, func() error {
		o.add(account, t)
		return nil
	})
}

func (o *owners) apply(r events.Recorded) {
	if account, owner, changed := ownerAfter(r.Event); changed {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.add(account, tenure{owner, eventlog.Position(r.ID.Position)})
	}
}

func (o *owners) add(account events.AccountID, t tenure) {
	if len(o.tenures[account]) > 0 {
		o.received[t.owner] = append(o.received[t.owner], account)
	}
	o.tenures[account] = append(o.tenures[account], t)
}

func (o *owners) receivedBy(user events.UserID) []events.AccountID {
	o.mu.RLock()
	defer o.mu.RUnlock()
	return slices.Clone(o.received[user])
}
