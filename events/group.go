package events

// GroupID identifies one user's group of accounts. It counts from 1.
type GroupID int64

// GroupDetails is the private part of a group.
type GroupDetails struct {
	Name        string `json:"name"`
	ShowInChips bool   `json:"show_in_chips,omitempty"`
}

// GroupCreated adds a group after the user's others.
type GroupCreated struct {
	User  UserID  `json:"user"`
	Group GroupID `json:"group"`
	Sealed[GroupDetails]
}

var _ = define[GroupCreated](Change, "A user created a group for their accounts.")

func (GroupCreated) Type() Type         { return "twofold.group.created" }
func (e GroupCreated) Subject() Subject { return e.User.Subject() }
func (GroupCreated) Story() string      { return "{actor} created a group" }

// GroupUpdated replaces a group's details.
type GroupUpdated struct {
	User  UserID  `json:"user"`
	Group GroupID `json:"group"`
	Sealed[GroupDetails]
}

var _ = define[GroupUpdated](Change, "A user edited one of their groups.")

func (GroupUpdated) Type() Type         { return "twofold.group.updated" }
func (e GroupUpdated) Subject() Subject { return e.User.Subject() }
func (GroupUpdated) Story() string      { return "{actor} edited a group" }

// GroupDeleted ends a group. Its accounts stay, ungrouped.
type GroupDeleted struct {
	User  UserID  `json:"user"`
	Group GroupID `json:"group"`
}

var _ = define[GroupDeleted](Change, "A user deleted one of their groups, but not its accounts.")

func (GroupDeleted) Type() Type         { return "twofold.group.deleted" }
func (e GroupDeleted) Subject() Subject { return e.User.Subject() }
func (GroupDeleted) Story() string      { return "{actor} deleted a group" }

// GroupsOrdered puts the groups in its sealed part before the user's others.
type GroupsOrdered struct {
	User UserID `json:"user"`
	Sealed[[]GroupID]
}

var _ = define[GroupsOrdered](Change, "A user reordered their groups.")

func (GroupsOrdered) Type() Type         { return "twofold.groups.ordered" }
func (e GroupsOrdered) Subject() Subject { return e.User.Subject() }
func (GroupsOrdered) Story() string      { return "{actor} reordered their groups" }

// AccountsFiled moves the accounts in its sealed part to a group, or out of
// any if Group is 0, for this user alone.
type AccountsFiled struct {
	User  UserID  `json:"user"`
	Group GroupID `json:"group,omitempty"`
	Sealed[[]AccountID]
}

var _ = define[AccountsFiled](Change, "A user moved accounts into one of their groups, or out of them.")

func (AccountsFiled) Type() Type         { return "twofold.accounts.filed" }
func (e AccountsFiled) Subject() Subject { return e.User.Subject() }
func (e AccountsFiled) Story() string {
	if e.Group == 0 {
		return "{actor} took accounts out of their groups"
	}
	return "{actor} moved accounts to a group"
}

// AccountsOrdered puts the accounts in its sealed part first in a user's list.
type AccountsOrdered struct {
	User UserID `json:"user"`
	Sealed[[]AccountID]
}

var _ = define[AccountsOrdered](Change, "A user reordered their list of accounts.")

func (AccountsOrdered) Type() Type         { return "twofold.accounts.ordered" }
func (e AccountsOrdered) Subject() Subject { return e.User.Subject() }
func (AccountsOrdered) Story() string      { return "{actor} reordered their accounts" }
