package api

import (
	"net/http"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

type groupsAPI struct{ vault *vault.Service }

// GroupRoutes lets users sort the accounts that they can see into groups.
func GroupRoutes(service *vault.Service) route.Group {
	a := groupsAPI{service}
	const one = v1 + "/groups/{group}"
	return group(
		route.Route{Name: "groups.list", Method: "GET", Path: v1 + "/groups", Access: route.Member, Handle: a.list},
		route.Route{Name: "groups.create", Method: "POST", Path: v1 + "/groups", Access: route.Member, Handle: a.create},
		route.Route{Name: "groups.reorder", Method: "POST", Path: v1 + "/groups/reorder", Access: route.Member, Handle: reorderWith(service.ReorderGroups)},
		route.Route{Name: "groups.show", Method: "GET", Path: one, Access: route.Member, Target: groupExists, Handle: a.show},
		route.Route{Name: "groups.update", Method: "PUT", Path: one, Access: route.Member, Target: groupExists, Handle: a.update},
		route.Route{Name: "groups.delete", Method: "DELETE", Path: one, Access: route.Member, Target: groupExists, Handle: a.delete},
		route.Route{Name: "groups.assign", Method: "POST", Path: one + "/assign", Access: route.Member, Target: groupExists, Handle: a.assign},
		route.Route{Name: "groups.accounts", Method: "GET", Path: one + "/twofaccounts", Access: route.Member, Target: groupExists, Acts: true, Handle: a.accounts},
	)
}

func groupOf(r *route.Request) events.GroupID { return route.ID[events.GroupID](r, "group") }

func groupExists(m state.Moment, r *route.Request) error {
	if _, exists := m.Vault.Group(groupOf(r)); !exists && r.Var("group") != "0" {
		return state.ErrUnknownGroup
	}
	return nil
}

type groupView struct {
	ID          events.GroupID `json:"id"`
	Name        string         `json:"name"`
	ShowInChips *bool          `json:"show_in_chips"`
	Accounts    int            `json:"twofaccounts_count"`
}

func viewGroup(g vault.Group) groupView {
	view := groupView{ID: g.ID, Name: g.Name, Accounts: g.Accounts}
	if g.ID != 0 {
		view.ShowInChips = &g.ShowInChips
	}
	return view
}

func respondGroup(w http.ResponseWriter, status int, g vault.Group, err error) error {
	if err != nil {
		return err
	}
	return respond(w, status, viewGroup(g))
}

func readGroupDetails(r *route.Request) (events.GroupDetails, error) {
	in, err := readInput(r)
	if err != nil {
		return events.GroupDetails{}, err
	}
	in.require("name")
	details := events.GroupDetails{Name: in.text("name"), ShowInChips: valueOr(in.flag("show_in_chips"), false)}
	return details, in.err()
}

func (a groupsAPI) list(w http.ResponseWriter, r *route.Request) error {
	groups, err := a.vault.Groups(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(groups, viewGroup))
}

func (a groupsAPI) show(w http.ResponseWriter, r *route.Request) error {
	shown, err := a.vault.Group(r.Context(), r.Caller, groupOf(r))
	return respondGroup(w, http.StatusOK, shown, err)
}

func (a groupsAPI) create(w http.ResponseWriter, r *route.Request) error {
	details, err := readGroupDetails(r)
	if err != nil {
		return err
	}
	created, err := a.vault.CreateGroup(r.Context(), r.Caller, details)
	return respondGroup(w, http.StatusCreated, created, err)
}

func (a groupsAPI) update(w http.ResponseWriter, r *route.Request) error {
	details, err := readGroupDetails(r)
	if err != nil {
		return err
	}
	updated, err := a.vault.UpdateGroup(r.Context(), r.Caller, groupOf(r), details)
	return respondGroup(w, http.StatusOK, updated, err)
}

func (a groupsAPI) delete(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.vault.DeleteGroup(r.Context(), r.Caller, groupOf(r)))
}

func (a groupsAPI) assign(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	ids := readIDList[events.AccountID](in, "ids")
	if err := in.err(); err != nil {
		return err
	}
	filled, err := a.vault.Assign(r.Context(), r.Caller, groupOf(r), ids)
	return respondGroup(w, http.StatusOK, filled, err)
}

func (a groupsAPI) accounts(w http.ResponseWriter, r *route.Request) error {
	return accountsAPI(a).listGroup(w, r, groupOf(r))
}
