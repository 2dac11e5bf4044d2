package web

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/services/audit"
)

// A larger team is not offered as a list.
const mostSuggestedPeople = 200

// auditActions are the kinds of event that the filter offers, each as a "type".
var auditActions = []choice{
	{"", "Everything"},
	{"code.revealed", "Codes seen"},
	{"secret.*,qrcode.revealed", "Secrets seen or exported"},
	{"account.*", "Accounts"},
	{"share.*,all_users_share.*,account.transferred", "Sharing and transfers"},
	{"user.signed_in,user.signed_out,signin.failed", "Sign-ins"},
	{"access.denied,signin.failed", "Refusals and failures"},
	{"user.registered,user.deleted,user.promoted,user.demoted,auditor.toggled", "People and roles"},
	{"password.changed,passkey.registered,passkey.revoked,passkeys.*,token.*,tokens.*,identity.*,link.*", "Credentials"},
	{"setting.*,sharing.toggled,all_users_sharing.toggled,webhook.*,consumer.*", "Settings"},
}

// auditFilter is the filter in the address, as a form and as a query.
type auditFilter struct {
	form
	filter history.Filter
	// People are names to suggest.
	People []string
}

// readFilter takes the filters of the API, and a person by name or email too. It
// returns the form even with a refusal.
func (p auditPages) readFilter(v *visit, scope audit.Scope) (f auditFilter, err error) {
	f.values = v.URL.Query()
	query := maps.Clone(f.values)
	if who := f.Text("person"); who != "" && scope == audit.Everything {
		id, err := p.audit.Find(v.Context(), v.Caller, who)
		if err != nil {
			return f, err
		}
		query.Set("person", digitsOf(id))
	}
	f.filter, err = audit.ParseFilter(query, v.location())
	f.filter.Descending, f.filter.Limit = true, auditRowsPerPage
	if types := f.values["type"]; len(types) > 1 {
		f.values.Set("type", strings.Join(types, ","))
	}
	return f, err
}

// offerNames suggests people, and shows the chosen one by name if that means only them.
func (p auditPages) offerNames(v *visit, f *auditFilter) (err error) {
	if f.People, err = p.audit.UserNames(v.Context(), v.Caller, mostSuggestedPeople); err != nil || f.filter.Person == 0 {
		return err
	}
	names, err := p.name(v, f.filter.Person.Subject())
	name := names.user(f.filter.Person).Text
	if meant, unclear := p.audit.Find(v.Context(), v.Caller, name); unclear == nil && meant == f.filter.Person {
		f.values.Set("person", name)
	}
	return err
}

// refuse also tells of a bad value in the address that the form has no field for.
func (f *auditFilter) refuse(err error) error {
	err = f.form.refuse(err)
	for _, name := range []string{"user", "actor", "order", "after", "limit"} {
		f.Problem = cmp.Or(f.Problem, f.problems.Of(name))
	}
	return err
}

// link returns a path with the same filters, but for name and value pairs. The
// person is given by ID, which stays theirs.
func (f auditFilter) link(path string, pairs ...string) string {
	query := url.Values{}
	for _, name := range []string{"account", "type", "since", "until", "user", "actor"} {
		query.Set(name, f.Text(name))
	}
	if f.filter.Person != 0 {
		query.Set("person", digitsOf(f.filter.Person))
	}
	for pair := range slices.Chunk(pairs, 2) {
		query.Set(pair[0], pair[1])
	}
	var all []string
	for name := range query {
		all = append(all, name, query.Get(name))
	}
	return withQuery(path, all...)
}

// Narrowed reports whether any filter is set.
func (f auditFilter) Narrowed() bool { return f.link("") != "" || f.refusal != nil }

// Action returns the select of actions, which keeps a type from the address too.
func (f auditFilter) Action() field {
	action := f.Field("type", "Action")
	action.Choices = auditActions
	if !slices.ContainsFunc(auditActions, func(c choice) bool { return c.Value == action.Value }) {
		action.Choices = append(slices.Clone(auditActions), choice{action.Value, action.Value})
	}
	return action
}

// Date returns a date field, or one for text if a date field would drop its value.
func (f auditFilter) Date(name, label string) field {
	date := f.Field(name, label)
	if _, err := time.Parse(time.DateOnly, cmp.Or(date.Value, time.DateOnly)); err == nil {
		date.Kind = "date"
	}
	return date
}
