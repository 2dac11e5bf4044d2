package events

// Provider is a service through which people sign in.
type Provider string

// The providers.
const (
	OpenID Provider = "openid"
	GitHub Provider = "github"
)

// Title is the provider's name as people know it.
func (p Provider) Title() string {
	if p == GitHub {
		return "GitHub"
	}
	return "OpenID Connect"
}

// Identity is a person as a provider knows them.
type Identity struct {
	// Subject is their lasting ID there.
	Subject string `json:"subject"`
}

// IdentityLinked lets a user sign in through a provider. A user has at most one
// identity at each.
type IdentityLinked struct {
	User     UserID   `json:"user"`
	Provider Provider `json:"provider"`
	// Founding means that the user registered through the provider, which
	// therefore keeps their name and email up to date.
	Founding bool `json:"founding"`
	Sealed[Identity]
}

var _ = define[IdentityLinked](Change, "A user registered through single sign-on, or linked an identity to their account.")

func (IdentityLinked) Type() Type         { return "twofold.identity.linked" }
func (e IdentityLinked) Subject() Subject { return e.User.Subject() }
func (e IdentityLinked) Story() string {
	return "{actor} linked {user} to " + e.Provider.Title()
}

// IdentityUnlinked ends a link, and the sign-ins made through it.
type IdentityUnlinked struct {
	User     UserID   `json:"user"`
	Provider Provider `json:"provider"`
}

var _ = define[IdentityUnlinked](Change, "A single sign-on identity was unlinked from a user.")

func (IdentityUnlinked) Type() Type         { return "twofold.identity.unlinked" }
func (e IdentityUnlinked) Subject() Subject { return e.User.Subject() }
func (e IdentityUnlinked) Story() string {
	return "{actor} unlinked {user} from " + e.Provider.Title()
}
