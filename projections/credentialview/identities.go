package credentialview

import (
	"slices"
	"time"

	"github.com/twofold/twofold/events"
)

// Identity is a user's link to a single sign-on provider.
type Identity struct {
	User     events.UserID
	Provider events.Provider
	Subject  string
	// Founding means that the user registered through it.
	Founding bool
	LinkedAt time.Time
}

type providerSubject struct {
	provider events.Provider
	subject  string
}

// Identities holds every link.
type Identities struct {
	bySubject map[providerSubject]Identity
	byUser    map[events.UserID][]Identity // oldest first
}

// WithSubject finds an identity by its exact subject.
func (i *Identities) WithSubject(provider events.Provider, subject string) (Identity, bool) {
	identity, exists := i.bySubject[providerSubject{provider, subject}]
	return identity, exists
}

// Get returns a user's identity at a provider.
func (i *Identities) Get(user events.UserID, provider events.Provider) (Identity, bool) {
	for _, identity := range i.byUser[user] {
		if identity.Provider == provider {
			return identity, true
		}
	}
	return Identity{}, false
}

// Of lists a user's identities, oldest first.
func (i *Identities) Of(user events.UserID) []Identity { return slices.Clone(i.byUser[user]) }

// Founded reports whether a user registered through a provider that is still linked.
func (i *Identities) Founded(user events.UserID) bool {
	return slices.ContainsFunc(i.byUser[user], func(identity Identity) bool { return identity.Founding })
}

func (i *Identities) apply(r events.Recorded) {
	switch e := r.Event.(type) {
	case events.IdentityLinked:
		i.remove(e.User, e.Provider)
		i.add(Identity{User: e.User, Provider: e.Provider, Subject: e.Private.Subject, Founding: e.Founding, LinkedAt: r.Time})
	case events.IdentityUnlinked:
		i.remove(e.User, e.Provider)
	case events.UserDeleted:
		for _, identity := range i.Of(e.User) {
			i.remove(e.User, identity.Provider)
		}
		delete(i.byUser, e.User)
	}
}

func (i *Identities) add(identity Identity) {
	if i.byUser == nil {
		i.bySubject, i.byUser = map[providerSubject]Identity{}, map[events.UserID][]Identity{}
	}
	i.byUser[identity.User] = append(i.byUser[identity.User], identity)
	if identity.Subject != "" {
		i.bySubject[providerSubject{identity.Provider, identity.Subject}] = identity
	}
}

func (i *Identities) remove(user events.UserID, provider events.Provider) {
	if identity, exists := i.Get(user, provider); exists {
		delete(i.bySubject, providerSubject{provider, identity.Subject})
		i.byUser[user] = slices.DeleteFunc(i.byUser[user], func(other Identity) bool { return other.Provider == provider })
	}
}
