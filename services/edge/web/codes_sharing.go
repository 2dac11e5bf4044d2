package web

import (
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/sharing"
)

var sharesPage = page[sharesView]("codes/sharing.html")

// suggestedPeople is the most names that a field suggests. Anyone can be typed.
const suggestedPeople = 500

type sharesView struct {
	Account shownAccount
	Terms   vaultview.Terms
	// Everyone is nil unless the account is shared with all users.
	Everyone *shareRow
	Shares   []shareRow
	People   []string
	Zone     string
	// Admin is set for a user who can switch sharing on.
	Admin bool
	Form  form
}

type shareRow struct {
	User           events.UserID
	Name           string
	Since, Expires moment
}

// Spans lists how long a share can last.
func (sharesView) Spans() []choice {
	return []choice{{"", "Until I stop it"}, {"1h", "For 1 hour"}, {"24h", "For 1 day"}, {"168h", "For 1 week"}, {"720h", "For 30 days"}, {"date", "Until a date…"}}
}

func (p *CodePages) terms(v *visit) (vaultview.Terms, error) {
	return state.Query(v.Context(), p.state, v.Caller, func(m state.Moment) (vaultview.Terms, error) { return m.Terms(), nil })
}

func (p *CodePages) showShares(v *visit, account shownAccount, f form) error {
	terms, err := p.terms(v)
	if err != nil {
		return err
	}
	view := sharesView{Account: account, Terms: terms, Zone: v.location().String(), Admin: v.me.Admin, Form: f}
	if !terms.Sharing {
		return sharesPage.show(v, view)
	}
	shares, err := p.sharing.Shares(v.Context(), v.Caller, account.ID)
	if err != nil {
		return err
	}
	if shares.WithAll {
		view.Everyone = &shareRow{Expires: v.moment(shares.ExpiresAt)}
	}
	for _, share := range shares.Named {
		view.Shares = append(view.Shares, shareRow{share.ID, share.Name, v.moment(share.Since), v.moment(share.ExpiresAt)})
	}
	if view.People, err = p.people(v, account); err != nil {
		return err
	}
	return sharesPage.showAs(v, f.status(), view)
}

func (p *CodePages) people(v *visit, account shownAccount) (names []string, err error) {
	found, err := p.sharing.Recipients(v.Context(), v.Caller, account.ID, nil)
	for _, user := range found.Users[:min(len(found.Users), suggestedPeople)] {
		names = append(names, user.Name)
	}
	return names, err
}

// person finds whom the form names. Part of a name is not enough: a guess would
// hand the codes to someone else.
func (p *CodePages) person(v *visit, account shownAccount, f form) (sharing.Recipient, error) {
	typed := f.Text("person")
	found, err := p.sharing.Recipients(v.Context(), v.Caller, account.ID, &typed)
	if err != nil {
		return sharing.Recipient{}, err
	}
	if !userview.ValidEmail(typed) {
		found.Users = slices.DeleteFunc(found.Users, func(user sharing.Recipient) bool { return !strings.EqualFold(user.Name, typed) })
	}
	switch len(found.Users) {
	case 1:
		return found.Users[0], nil
	case 0:
		return sharing.Recipient{}, refusal.Field("person", "Nobody else here has this name or email. Type one in full.")
	default:
		return sharing.Recipient{}, refusal.Field("person", "Several people have this name. Type the email instead.")
	}
}

// shareExpiry returns the zero time for a share that does not expire.
func (v *visit) shareExpiry(f form) (time.Time, error) {
	switch span := f.Text("span"); span {
	case "":
		return time.Time{}, nil
	case "date":
		at, err := time.ParseInLocation("2006-01-02T15:04", f.Text("expires_at"), v.location())
		if err != nil || at.IsZero() {
			return at, refusal.Field("expires_at", "Give a date and a time.")
		}
		return at, nil
	default:
		length, err := time.ParseDuration(span)
		if err != nil || length <= 0 {
			return time.Time{}, refusal.Field("span", "Choose how long to share for.")
		}
		return v.site.clock.Now().Add(length), nil
	}
}

func (p *CodePages) share(v *visit, account shownAccount) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	if f.On("everyone") && !f.On("confirmed") {
		return v.confirm(confirmation{
			Question: "Share " + account.Label() + " with everyone?", Button: "Share with everyone", Back: account.Path + "/sharing",
			Consequences: []string{"Every user can then get its codes, including people who join later. This replaces its shares with named people."},
			Carried:      url.Values{"everyone": {"1"}, "confirmed": {"1"}, "span": {f.Text("span")}, "expires_at": {f.Text("expires_at")}},
		})
	}
	with, err := p.grant(v, account, f)
	if err != nil {
		return v.again(f, err, func(v *visit, f form) error { return p.showShares(v, account, f) })
	}
	return v.done(account.Path+"/sharing", with+" can now get this account's codes.")
}

func (p *CodePages) grant(v *visit, account shownAccount, f form) (with string, err error) {
	expiry, err := v.shareExpiry(f)
	if err != nil {
		return "", err
	}
	if f.On("everyone") {
		_, err := p.sharing.ShareWithAll(v.Context(), v.Caller, sharing.ShareWithAll{Account: account.ID, ExpiresAt: expiry})
		return "Everyone", err
	}
	person, err := p.person(v, account, f)
	if err != nil {
		return "", err
	}
	_, err = p.sharing.Share(v.Context(), v.Caller, sharing.ShareWithUsers{Account: account.ID, Users: []events.UserID{person.ID}, ExpiresAt: expiry})
	return person.Name, err
}

func (p *CodePages) revokeShare(v *visit, account shownAccount) error {
	err := p.sharing.Revoke(v.Context(), v.Caller, account.ID, route.ID[events.UserID](v.Request, "user"))
	return v.finish(account.Path+"/sharing", "The share has ended.", err)
}

func (p *CodePages) stopSharing(v *visit, account shownAccount) error {
	return v.finish(account.Path+"/sharing", "Only you can get this account's codes now.", p.sharing.RevokeAll(v.Context(), v.Caller, account.ID))
}
