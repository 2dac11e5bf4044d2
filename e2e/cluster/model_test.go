package cluster_test

import (
	"fmt"
	"maps"
	"net/http"
	"slices"

	"github.com/anishathalye/porcupine"

	"github.com/twofold/twofold/events"
)

type verb string

const (
	promote    verb = "promote"
	demote     verb = "demote"
	share      verb = "share"
	revoke     verb = "revoke"
	reveal     verb = "reveal"
	listAdmins verb = "list admins"
	listShares verb = "list shares"
)

// call is one request. One about roles has no account.
type call struct {
	verb     verb
	by, user events.UserID
	account  events.AccountID
}

func (c call) isQuery() bool { return c.verb == listAdmins || c.verb == listShares }

// unknown is the status of a call that may or may not have been done.
const unknown = 0

type answer struct {
	status int
	// counter is the one that a reveal used, and users what a query listed.
	counter int64
	users   userSet
}

type userSet uint8

func (s userSet) has(user events.UserID) bool        { return s&(1<<user) != 0 }
func (s userSet) with(user events.UserID) userSet    { return s | 1<<user }
func (s userSet) without(user events.UserID) userSet { return s &^ (1 << user) }

// world is what one server, taking one request at a time, would hold about the
// roles or about one account.
type world struct {
	admins, recipients userSet
	counter            int64
}

func (w world) after(c call) (world, answer) {
	forbidden := answer{status: http.StatusForbidden}
	result := answer{status: http.StatusOK}
	switch c.verb {
	case promote:
		if !w.admins.has(c.by) {
			return w, forbidden
		}
		w.admins = w.admins.with(c.user)
	case demote:
		if !w.admins.has(c.by) || w.admins.without(c.user) == 0 {
			return w, forbidden
		}
		w.admins = w.admins.without(c.user)
	case share:
		if !w.recipients.has(c.user) {
			w.recipients, result.status = w.recipients.with(c.user), http.StatusCreated
		}
	case revoke:
		w.recipients, result.status = w.recipients.without(c.user), http.StatusNoContent
	case reveal:
		if c.by != ada && !w.recipients.has(c.by) {
			return w, forbidden
		}
		result.counter, w.counter = w.counter, w.counter+1
	case listAdmins:
		result.users = w.admins
	case listShares:
		result.users = w.recipients
	}
	return w, result
}

var model = (&porcupine.NondeterministicModel{
	Partition: byAccount,
	Init:      func() []any { return []any{world{admins: userSet(0).with(ada)}} },
	Step: func(before, input, output any) []any {
		next, want := before.(world).after(input.(call))
		switch got := output.(answer); {
		case got.status == unknown:
			return []any{before, next}
		case got == want:
			return []any{next}
		}
		return nil
	},
	DescribeOperation: func(input, output any) string { return fmt.Sprintf("%+v: %+v", input, output) },
}).ToModel()

func byAccount(history []porcupine.Operation) [][]porcupine.Operation {
	parts := map[events.AccountID][]porcupine.Operation{}
	for _, op := range history {
		account := op.Input.(call).account
		parts[account] = append(parts[account], op)
	}
	return slices.Collect(maps.Values(parts))
}
