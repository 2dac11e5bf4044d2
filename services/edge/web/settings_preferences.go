package web

import (
	"slices"
	"strings"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/icons"
)

const preferencesPath = "/settings/preferences"

var preferencesPage = page[preferencesView]("settings/preferences.html")

type preferencesView struct {
	Sections []preferenceSectionView
	Form     form
}

type preferenceSectionView struct {
	Title, Help string
	Controls    []field
}

type preferencePages struct {
	*Site
	state *state.Store
	icons *icons.Service
}

// PreferenceRoutes lets users set their preferences.
func PreferenceRoutes(site *Site, store *state.Store, pictures *icons.Service) route.Group {
	p := preferencePages{site, store, pictures}
	return p.group(
		p.get("preferences", preferencesPath, route.Member, p.open),
		p.post("preferences.save", preferencesPath, route.Member, p.save),
	)
}

func (p preferencePages) open(v *visit) error {
	f := newForm("")
	for _, entry := range v.me.Preferences.Entries() {
		f.track(entry.Key, entry.Value)
	}
	return p.show(v, f)
}

func (p preferencePages) show(v *visit, f form) error {
	own, err := p.ownChoices(v)
	if err != nil {
		return err
	}
	view := preferencesView{Form: f}
	for _, section := range preferenceSections {
		shown := preferenceSectionView{Title: section.title, Help: section.help}
		for _, option := range section.options {
			option.choices = slices.Concat(option.choices, own[option.name])
			if option.name == preferences.KickUserAfter.Name() && v.byProxy() {
				continue // the proxy decides when a sign-in ends
			}
			if option.kind != selectKind || len(option.choices) > 1 {
				shown.Controls = append(shown.Controls, option.control(f, v.me.Preferences))
			}
		}
		view.Sections = append(view.Sections, shown)
	}
	return preferencesPage.showAs(v, f.status(), view)
}

// ownChoices returns the choices that depend on what the user and server have.
func (p preferencePages) ownChoices(v *visit) (map[string][]choice, error) {
	groups, err := state.Query(v.Context(), p.state, v.Caller, func(m state.Moment) ([]vaultview.Group, error) {
		return m.Vault.Groups(m.Me.ID), nil
	})
	if err != nil {
		return nil, err
	}
	packs, err := p.icons.Packs(v.Context(), v.Caller)
	if err != nil {
		return nil, err
	}
	own := map[string][]choice{}
	add := func(name, value, label string) { own[name] = append(own[name], choice{value, label}) }
	for _, group := range groups {
		add(preferences.DefaultGroup.Name(), digitsOf(group.ID), group.Name)
	}
	for _, pack := range packs {
		add(preferences.IconPack.Name(), pack, pack)
	}
	if len(packs) > 0 {
		add(preferences.IconSource.Name(), "iconpack", "An icon pack on this server")
	}
	return own, nil
}

func (o preferenceOption) control(f form, chosen preferences.Set) field {
	entry, _ := chosen.Entry(o.name) // the name is a preference's
	if entry.Locked {
		f = newForm("") // a disabled control is not sent
		f.track(o.name, entry.Value)
		o.help = strings.TrimSpace("Locked by the server's configuration. " + o.help)
	}
	control := f.Field(o.name, o.label)
	control.Kind, control.Help, control.Choices, control.Disabled = o.kind, o.help, o.choices, entry.Locked
	// The API takes values that the page does not offer.
	if o.kind == selectKind && !slices.ContainsFunc(o.choices, func(c choice) bool { return c.Value == control.Value }) {
		control.Choices = append(control.Choices, choice{control.Value, control.Value})
	}
	return control
}

// save stores nothing unless every change is acceptable.
func (p preferencePages) save(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	changes, err := preferenceChanges(f)
	if err != nil {
		return v.again(f, err, p.show)
	}
	for _, change := range changes {
		if _, err := p.users.SetPreference(v.Context(), v.Caller, change.Key, change.Value); err != nil {
			return v.again(f, about(change.Key, err), p.show)
		}
	}
	return v.done(preferencesPath, savedNotice(len(changes)))
}

func preferenceChanges(f form) (changes []preferences.Entry, err error) {
	var problems refusal.Fields
	for _, section := range preferenceSections {
		for _, option := range section.options {
			if !f.changed(option.name) {
				continue
			}
			value := scalar.JSON(f.Text(option.name))
			if option.kind == switchKind {
				value = scalar.JSON(f.On(option.name))
			}
			if _, err := preferences.Parse(option.name, value); err != nil {
				problems.Add(option.name, strings.Replace(err.Error(), "The value of "+option.name, "This", 1))
			}
			changes = append(changes, preferences.Entry{Key: option.name, Value: value})
		}
	}
	return changes, problems.Err()
}
