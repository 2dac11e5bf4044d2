package migration

import (
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/projections/settingsview"
)

const maxSettingBytes = 256 << 10

var customName = regexp.MustCompile(`^[a-zA-Z]{1,128}$`)

// planSettings brings only what 2FAuth stored, so Twofold's defaults stand for the rest.
func (p *planner) planSettings() {
	filterLost := false
	for _, name := range slices.Sorted(maps.Keys(p.source.Options)) {
		option := p.source.Options[name]
		builtIn, _ := settingsview.LookUp(name)
		switch builtIn.Name {
		case settingsview.UseEncryption, settingsview.LastRadarScan, settingsview.LatestRelease:
			continue // they describe the old installation, not a choice that could apply here
		}
		if why := settingProblem(name, builtIn, option); why != "" {
			p.Report.leave("the setting "+name, why)
			filterLost = filterLost || builtIn.Name == settingsview.RestrictRule || builtIn.Name == settingsview.RestrictList
			continue
		}
		p.add(settingEvent(name, builtIn, option))
		p.Report.Moved.Settings++
	}
	if filterLost {
		p.closeRegistration()
	}
}

func settingProblem(name string, builtIn settingsview.BuiltIn, option twofauth.Option) string {
	switch {
	case !customName.MatchString(name):
		return "its name is not 1 to 128 letters"
	case len(option.JSON()) > maxSettingBytes:
		return "its value is larger than 256 KiB"
	case builtIn.Name == settingsview.RestrictRule:
		if _, err := regexp.Compile(option.Text()); err != nil {
			return fmt.Sprintf("Go's regexp, which has no lookaround or backreferences, cannot run %s (%v)", option.Text(), err)
		}
	}
	return ""
}

func settingEvent(name string, builtIn settingsview.BuiltIn, option twofauth.Option) events.Event {
	switch {
	case builtIn.Name == settingsview.EnableSharing:
		return events.SharingToggled{Enabled: option.Bool()}
	case builtIn.Name == settingsview.EnableAllUsersSharing:
		return events.AllUsersSharingToggled{Enabled: option.Bool()}
	case builtIn.Switch:
		return events.SettingToggled{Setting: builtIn.Name, Enabled: option.Bool()}
	case builtIn.Name != "":
		return settingsview.Change(name, scalar.JSON(option.Text()))
	}
	return settingsview.Change(name, option.JSON())
}

// closeRegistration keeps out those whom a lost filter would have. No filter ever
// applied to single sign-on, so signing up that way stays as it was.
func (p *planner) closeRegistration() {
	if !p.m.Settings.On(settingsview.RestrictRegistration) || p.m.Settings.On(settingsview.DisableRegistration) {
		return
	}
	p.add(
		events.SettingToggled{Setting: settingsview.DisableRegistration, Enabled: true},
		events.SettingToggled{Setting: settingsview.KeepSSORegistrationEnabled, Enabled: true},
	)
	p.Report.change("registration", "it is closed, except through single sign-on, because its restriction was left behind; write a new one before you reopen it")
}
