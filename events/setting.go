package events

// Setting is the name of a built-in setting.
type Setting string

func (s Setting) phrase() string {
	if s == "" {
		return "a custom setting"
	}
	return "the setting " + string(s)
}

func onOrOff(enabled bool) string {
	if enabled {
		return "on"
	}
	return "off"
}

// SharingToggled wakes every share, or puts them all to sleep.
type SharingToggled struct {
	Enabled bool `json:"enabled"`
}

var _ = define[SharingToggled](Change, "Sharing was switched on or off.")

func (SharingToggled) Type() Type       { return "twofold.sharing.toggled" }
func (SharingToggled) Subject() Subject { return Instance() }
func (e SharingToggled) Story() string {
	return "{actor} switched sharing " + onOrOff(e.Enabled)
}

// AllUsersSharingToggled does the same for shares with all users.
type AllUsersSharingToggled struct {
	Enabled bool `json:"enabled"`
}

var _ = define[AllUsersSharingToggled](Change, "Sharing with all users was switched on or off.")

func (AllUsersSharingToggled) Type() Type       { return "twofold.all_users_sharing.toggled" }
func (AllUsersSharingToggled) Subject() Subject { return Instance() }
func (e AllUsersSharingToggled) Story() string {
	return "{actor} switched sharing with all users " + onOrOff(e.Enabled)
}

// SettingToggled flips any other built-in switch.
type SettingToggled struct {
	Setting Setting `json:"setting"`
	Enabled bool    `json:"enabled"`
}

var _ = define[SettingToggled](Change, "A built-in switch, other than the two for sharing, was set.")

func (SettingToggled) Type() Type       { return "twofold.setting.toggled" }
func (SettingToggled) Subject() Subject { return Instance() }
func (e SettingToggled) Story() string {
	return "{actor} switched " + e.Setting.phrase() + " " + onOrOff(e.Enabled)
}

// SettingChanged stores a setting that is not a switch.
type SettingChanged struct {
	// Setting is empty for a custom setting, whose name is sealed.
	Setting Setting `json:"setting,omitempty"`
	Sealed[NamedValue]
}

var _ = define[SettingChanged](Change, "A setting that is not a switch got a new value.")

func (SettingChanged) Type() Type       { return "twofold.setting.changed" }
func (SettingChanged) Subject() Subject { return Instance() }
func (e SettingChanged) Story() string {
	return "{actor} changed " + e.Setting.phrase()
}

// SettingRemoved deletes a custom setting, or clears a built-in one.
type SettingRemoved struct {
	// Setting is empty for a custom setting, whose name is sealed.
	Setting Setting `json:"setting,omitempty"`
	Sealed[NamedValue]
}

var _ = define[SettingRemoved](Change, "A custom setting was deleted, or a built-in one cleared.")

func (SettingRemoved) Type() Type       { return "twofold.setting.removed" }
func (SettingRemoved) Subject() Subject { return Instance() }
func (e SettingRemoved) Story() string {
	return "{actor} cleared " + e.Setting.phrase()
}
