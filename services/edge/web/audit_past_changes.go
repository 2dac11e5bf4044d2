package web

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/services/audit"
)

// pastChange is a sentence about one difference between then and now.
type pastChange struct {
	Icon    string
	Phrases []phrase
}

// Nameless reports whether the sentence starts with "user #7", which wants a capital.
func (c pastChange) Nameless() bool { return strings.HasPrefix(c.Phrases[0].Text, "user #") }

// changes returns each change as a function that tells it, since few of them may be shown.
func (t *pastTeller) changes(all audit.Changes, only pastFocus) []func() pastChange {
	return slices.Concat(
		toldBy(t.personChange, only.hasPerson, all.Users),
		toldBy(t.settingChange, only.hasSetting, all.Settings),
		toldBy(t.accessChange, only.hasAccess, all.Access),
	)
}

func toldBy[T any](tell func(audit.Change[T]) pastChange, keep func(T) bool, changes []audit.Change[T]) (told []func() pastChange) {
	for _, change := range changes {
		if (change.Then != nil && keep(*change.Then)) || (change.Now != nil && keep(*change.Now)) {
			told = append(told, func() pastChange { return tell(change) })
		}
	}
	return told
}

func (t *pastTeller) personChange(c audit.Change[audit.Person]) pastChange {
	var words string
	switch {
	case c.Then == nil:
		words = " has joined, and is now " + withArticle(pastRole(*c.Now)) + "."
	case c.Now == nil:
		words = " has been deleted."
	default:
		then, now := t.person(*c.Then), t.person(*c.Now)
		var were []string
		if then.Role != now.Role {
			were = append(were, "was "+withArticle(then.Role)+", and is now "+withArticle(now.Role))
		}
		if then.Name != now.Name {
			were = append(were, "was called "+then.Name.Text)
		}
		if then.Email != now.Email {
			were = append(were, "had the email "+then.Email)
		}
		words = " " + strings.Join(were, "; ") + "."
	}
	return pastChange{"user", []phrase{t.user(cmp.Or(c.Then, c.Now).ID), {Text: words}}}
}

func withArticle(role string) string {
	if strings.HasPrefix(role, "a") {
		return "an " + role
	}
	return "a " + role
}

func (t *pastTeller) settingChange(c audit.Change[settingsview.Entry]) pastChange {
	value := func(entry *settingsview.Entry) string {
		if entry == nil {
			return "not set"
		}
		return t.setting(*entry).Value
	}
	words := fmt.Sprintf("“%s” was %s, and is now %s.", t.setting(*cmp.Or(c.Then, c.Now)).Name, value(c.Then), value(c.Now))
	return pastChange{"edit", []phrase{{Text: words}}}
}

func (t *pastTeller) accessChange(c audit.Change[audit.Access]) pastChange {
	told := []phrase{t.account(cmp.Or(c.Then, c.Now).Account)}
	tell := func(before string, users []events.UserID, after string) {
		if len(users) > 0 {
			told = slices.Concat(told, []phrase{{Text: before}}, t.users(users), []phrase{{Text: after}})
		}
	}
	switch {
	case c.Then == nil:
		tell(" is new, and belongs to ", []events.UserID{c.Now.Owner}, ".")
		tell(" It is shared with ", c.Now.Users, ".")
		return pastChange{"plus", told}
	case c.Now == nil:
		tell(" has been deleted. It belonged to ", []events.UserID{c.Then.Owner}, ".")
		return pastChange{"trash", told}
	case c.Then.Owner != c.Now.Owner:
		tell(" has passed from ", []events.UserID{c.Then.Owner}, "")
		tell(" to ", []events.UserID{c.Now.Owner}, ".")
	default:
		told = append(told, phrase{Text: ":"})
	}
	tell(" ", usersBut(c.Now.Users, holdersOf(*c.Then)), " gained access.")
	tell(" ", usersBut(holdersOf(*c.Then), holdersOf(*c.Now)), " lost access.")
	return pastChange{"users", told}
}

func usersBut(users, others []events.UserID) []events.UserID {
	others = slices.Sorted(slices.Values(others))
	return keptBy(func(id events.UserID) bool {
		_, among := slices.BinarySearch(others, id)
		return !among
	}, users)
}
