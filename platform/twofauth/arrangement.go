package twofauth

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// placement is where one user keeps one account. Zero means nowhere.
type placement struct {
	user, account, group, position int64
}

func (r *reader) readGroups(ctx context.Context) error {
	positions := map[int64]int64{}
	err := r.each(ctx, "groups", func(row *row) {
		group := Group{ID: row.number("id"), Owner: r.owner(row), Name: row.text("name"), ShowInChips: row.flag("show_in_chips")}
		if positions[group.ID] = row.number("order_column"); !row.rejected() {
			r.Groups = append(r.Groups, group)
			r.groupOwners[group.ID] = group.Owner
		}
	})
	slices.SortStableFunc(r.Groups, func(a, b Group) int {
		return cmp.Or(cmp.Compare(a.Owner, b.Owner), cmp.Compare(positions[a.ID], positions[b.ID]))
	})
	return err
}

// placements reads one of the two tables that came with sharing. Only without
// it do the accounts' own columns count: SQLite keeps them, stale, ever after.
func (r *reader) placements(ctx context.Context, table string) ([]placement, error) {
	if found, err := r.db.has(ctx, table); !found {
		return slices.Clone(r.accountRows), err
	}
	var places []placement
	err := r.each(ctx, table, func(row *row) {
		place := placement{
			user:     row.reference("user_id", r.users),
			account:  row.reference("twofaccount_id", r.accounts),
			group:    row.number("group_id"),
			position: row.number("position"),
		}
		if !row.rejected() {
			places = append(places, place)
		}
	})
	return places, err
}

func (r *reader) readAssignments(ctx context.Context) error {
	places, err := r.placements(ctx, "twofaccount_group_assignments")
	for _, place := range places {
		if r.groupOwners[place.group] == place.user {
			r.Assignments = append(r.Assignments, Assignment{User: place.user, Account: place.account, Group: place.group})
		} else if place.group != 0 {
			r.note("twofaccounts", place.account, fmt.Sprintf("user %d has no group %d, so it is ungrouped", place.user, place.group))
		}
	}
	slices.SortFunc(r.Assignments, func(a, b Assignment) int {
		return cmp.Or(cmp.Compare(a.User, b.User), cmp.Compare(a.Account, b.Account))
	})
	return err
}

func (r *reader) readOrders(ctx context.Context) error {
	places, err := r.placements(ctx, "twofaccount_user_orders")
	slices.SortFunc(places, func(a, b placement) int {
		return cmp.Or(cmp.Compare(a.user, b.user), cmp.Compare(a.position, b.position), cmp.Compare(a.account, b.account))
	})
	for i, place := range places {
		if i == 0 || place.user != places[i-1].user {
			r.Orders = append(r.Orders, Order{User: place.user})
		}
		order := &r.Orders[len(r.Orders)-1]
		order.Accounts = append(order.Accounts, place.account)
	}
	return err
}
