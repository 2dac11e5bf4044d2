package web

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/services/vault"
)

var codeListPage = page[codeListView]("codes/list.html")

// Beside a user's own groups, activeGroup can name these.
const (
	ungroupedAccounts events.GroupID = -1
	lentAccounts      events.GroupID = -2
	borrowedAccounts  events.GroupID = -3
)

// followViewedGroup is the defaultGroup that means "the one I am viewing".
const followViewedGroup = -1

type codeListView struct {
	// Rows has every account, so that the script can filter without asking again.
	Rows    []codeRow
	Visible int
	Search  string
	Groups  []groupChip
	Group   events.GroupID
	Grid    bool
	// Habits is a codeHabits, as JSON.
	Habits string
}

type groupChip struct {
	ID       events.GroupID
	Name     string
	Accounts int
}

func (p *CodePages) list(v *visit) error {
	accounts, groups, err := p.everything(v)
	if err != nil {
		return err
	}
	habits, err := json.Marshal(codeHabitsOf(v.me.Preferences))
	if err != nil {
		return err
	}
	view := codeListView{
		Rows: v.codeRows(accounts), Search: v.query("q"), Groups: groupChips(groups, accounts),
		Grid: preferences.DisplayMode.Of(v.me.Preferences) == "grid", Habits: string(habits),
	}
	if viewed := v.viewedGroup(); slices.ContainsFunc(view.Groups, func(chip groupChip) bool { return chip.ID == viewed }) {
		view.Group = viewed
	}
	words := strings.Fields(strings.ToLower(view.Search))
	for i, account := range accounts {
		row := &view.Rows[i]
		// A search looks through every group.
		if len(words) > 0 {
			row.Hidden = !row.matches(words)
		} else {
			row.Hidden = !slices.Contains(groupsShowing(account), view.Group)
		}
		if !row.Hidden {
			view.Visible++
		}
	}
	return codeListPage.show(v, view)
}

// everything returns the user's accounts, without codes, and their own groups.
func (p *CodePages) everything(v *visit) ([]vault.Account, []vault.Group, error) {
	accounts, err := p.vault.List(v.Context(), v.Caller, vault.ListAccounts{})
	if err != nil {
		return nil, nil, err
	}
	groups, err := p.ownGroups(v)
	return accounts, groups, err
}

// viewedGroup may be one that no longer exists.
func (v *visit) viewedGroup() events.GroupID {
	switch chosen := v.me.Preferences; {
	case v.query("group") != "":
		return numberIn[events.GroupID](v.query("group"))
	case preferences.RememberActiveGroup.Of(chosen):
		return events.GroupID(preferences.ActiveGroup.Of(chosen))
	default:
		return events.GroupID(max(0, preferences.DefaultGroup.Of(chosen)))
	}
}

func (p *CodePages) viewGroup(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	group := numberIn[int64](f.Text("group"))
	if codeHabitsOf(v.me.Preferences).KeepsViewGroup {
		if _, err := p.users.SetPreference(v.Context(), v.Caller, preferences.ActiveGroup.Name(), scalar.JSON(group)); err != nil {
			return v.refused(home, err)
		}
	}
	return v.redirect(withQuery(home, "group", digitsOf(group)))
}

func groupsShowing(account vault.Account) []events.GroupID {
	groups := []events.GroupID{0, cmp.Or(account.Group, ungroupedAccounts)}
	if account.Borrowed {
		return append(groups, borrowedAccounts)
	} else if account.Shared || account.SharedWithAll {
		return append(groups, lentAccounts)
	}
	return groups
}

// groupChips leaves out those of the built-in groups that would tell nothing apart.
func groupChips(groups []vault.Group, accounts []vault.Account) []groupChip {
	counts := map[events.GroupID]int{}
	for _, account := range accounts {
		for _, group := range groupsShowing(account) {
			counts[group]++
		}
	}
	chips := []groupChip{{0, "All", len(accounts)}}
	for _, group := range groups {
		chips = append(chips, groupChip{group.ID, group.Name, counts[group.ID]})
	}
	for _, chip := range []groupChip{{ID: ungroupedAccounts, Name: "No group"}, {ID: borrowedAccounts, Name: "Shared with me"}, {ID: lentAccounts, Name: "Shared by me"}} {
		if chip.Accounts = counts[chip.ID]; chip.Accounts > 0 && chip.Accounts < len(accounts) {
			chips = append(chips, chip)
		}
	}
	return chips
}
