package vault_test

import (
	"maps"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
)

// oracle is the rules of sharing, written as plainly as can be, with none of the
// server's code. Each action returns the status that the server must answer.
type oracle struct {
	now               time.Time
	sharing, allUsers bool
	owners            map[account]int64
	// shares maps a grant to its expiry, which is zero for never.
	shares map[grant]time.Time
}

type grant struct {
	account account
	user    int64
}

const everyone = 0

func (o *oracle) live(a account, user int64) bool {
	expiry, exists := o.shares[grant{a, user}]
	return exists && o.sharing && (user != everyone || o.allUsers) && (expiry.IsZero() || o.now.Before(expiry))
}

// standing is what a user's list must say of an account, or "" if it must not hold it.
func (o *oracle) standing(user int64, a account) string {
	if o.owners[a] != user {
		if o.live(a, user) || o.live(a, everyone) {
			return "is_borrowed"
		}
		return ""
	}
	if o.live(a, everyone) {
		return "secret is_shared_with_all"
	}
	for g := range o.shares {
		if g.account == a && o.live(a, g.user) {
			return "secret is_shared"
		}
	}
	return "secret"
}

func (o *oracle) refuses(by int64, a account) bool { return !o.sharing || o.owners[a] != by }

func (o *oracle) grant(a account, user int64, expiry time.Time) (status int) {
	if status = 201; o.live(a, user) {
		status = 200
	}
	o.shares[grant{a, user}] = expiry
	return status
}

func (o *oracle) share(by int64, a account, with int64, expiry time.Time) int {
	switch {
	case o.refuses(by, a):
		return 403
	case o.live(a, everyone):
		return 409
	case with == by:
		return 422
	}
	delete(o.shares, grant{a, everyone})
	return o.grant(a, with, expiry)
}

func (o *oracle) shareWithAll(by int64, a account, expiry time.Time) int {
	if o.refuses(by, a) || !o.allUsers {
		return 403
	}
	o.drop(func(g grant) bool { return g.account == a && g.user != everyone })
	return o.grant(a, everyone, expiry)
}

func (o *oracle) revoke(by int64, a account, from int64) int {
	if o.refuses(by, a) {
		return 403
	} else if o.live(a, everyone) {
		return 409
	}
	delete(o.shares, grant{a, from})
	return 204
}

func (o *oracle) revokeAll(by int64, a account) int {
	if o.refuses(by, a) {
		return 403
	}
	o.drop(func(g grant) bool { return g.account == a })
	return 204
}

func (o *oracle) transfer(by int64, a account, to int64) int {
	if o.refuses(by, a) {
		return 403
	} else if to == by {
		return 422
	}
	o.owners[a] = to
	delete(o.shares, grant{a, to})
	return 200
}

func (o *oracle) deleteAccount(by int64, a account) int {
	if o.owners[a] != by {
		return 403
	}
	delete(o.owners, a)
	o.drop(func(g grant) bool { return g.account == a })
	return 204
}

func (o *oracle) deleteUser(user int64) {
	for a := range o.owners {
		o.deleteAccount(user, a)
	}
	o.drop(func(g grant) bool { return g.user == user })
}

func (o *oracle) drop(which func(grant) bool) {
	maps.DeleteFunc(o.shares, func(g grant, _ time.Time) bool { return which(g) })
}

// access lists each account's owner and recipients.
func (o *oracle) access(people []*apiclient.Person) map[account][]int64 {
	access := map[account][]int64{}
	for a, owner := range o.owners {
		access[a] = []int64{owner}
		for _, person := range people {
			if o.standing(person.ID, a) == "is_borrowed" {
				access[a] = append(access[a], person.ID)
			}
		}
	}
	return access
}
