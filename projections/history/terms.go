package history

import (
	"hash/crc32"

	"github.com/twofold/twofold/events"
)

// term is something that an event can be found by: a kind in the top three of
// its termBits, and a value below. Two values may share a term, so a search
// checks what it finds.
type term int64

const (
	valueBits = 37
	termBits  = valueBits + 3
)

const (
	ofType term = iota << valueBits
	byNonUser
	byUser
	namesUser
	// ownedBy finds the events that name an account which this user owned when
	// they were indexed.
	ownedBy
	namesAccount
)

func termOf[ID ~int64](kind term, id ID) term { return kind | term(id)&(1<<valueBits-1) }

func textTerm[Text ~string](kind term, text Text) term {
	return termOf(kind, int64(crc32.Checksum([]byte(text), castagnoli)))
}

func actorTerm(actor events.Actor) term {
	if user, isUser := actor.User(); isUser {
		return termOf(byUser, user)
	}
	return textTerm(byNonUser, actor)
}

func (x *Index) termsOf(r events.Recorded) []term {
	terms := append(make([]term, 0, 4), textTerm(ofType, r.Event.Type()), actorTerm(r.Actor))
	for _, subject := range named(r.Event) {
		if subject.Kind == events.UserSubject {
			terms = append(terms, termOf(namesUser, subject.ID))
		} else {
			terms = append(terms, termOf(namesAccount, subject.ID), termOf(ownedBy, x.Owner(events.AccountID(subject.ID))))
		}
	}
	return terms
}

// named lists the users and accounts in an event's public part.
func named(event events.Event) (subjects []events.Subject) {
	for _, mention := range events.Mentions(event) {
		subjects = append(subjects, mention.Subjects...)
	}
	return subjects
}

// clause admits an event that has any of its terms.
type clause []term

// clauses returns what an event must satisfy, the likeliest to be rare first.
func (x *Index) clauses(f Filter) (all []clause) {
	require := func(applies bool, terms ...term) {
		if applies {
			all = append(all, terms)
		}
	}
	require(f.Account != 0, termOf(namesAccount, f.Account))
	require(f.User != 0, termOf(namesUser, f.User))
	require(f.Actor != "", actorTerm(f.Actor))
	require(f.Person != 0, termOf(byUser, f.Person), termOf(namesUser, f.Person))
	if f.Viewer != 0 {
		visible := clause{termOf(byUser, f.Viewer), termOf(namesUser, f.Viewer), termOf(ownedBy, f.Viewer)}
		for _, account := range x.owners.receivedBy(f.Viewer) {
			visible = append(visible, termOf(namesAccount, account))
		}
		all = append(all, visible)
	}
	var types clause
	for _, t := range f.Types {
		types = append(types, textTerm(ofType, t))
	}
	require(len(types) > 0, types...)
	return all
}
