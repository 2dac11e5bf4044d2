package settingsview

import (
	"encoding/json"

	"github.com/twofold/twofold/events"
)

// The built-in settings.
const (
	UseEncryption              events.Setting = "useEncryption"
	CheckForUpdate             events.Setting = "checkForUpdate"
	LastRadarScan              events.Setting = "lastRadarScan"
	LatestRelease              events.Setting = "latestRelease"
	DisableRegistration        events.Setting = "disableRegistration"
	KeepSSORegistrationEnabled events.Setting = "keepSsoRegistrationEnabled"
	RestrictRegistration       events.Setting = "restrictRegistration"
	RestrictList               events.Setting = "restrictList"
	RestrictRule               events.Setting = "restrictRule"
	EnableSSO                  events.Setting = "enableSso"
	UseSSOOnly                 events.Setting = "useSsoOnly"
	AllowPATWhileSSOOnly       events.Setting = "allowPatWhileSsoOnly"
	StoreIconsInDatabase       events.Setting = "storeIconsInDatabase"
	EnableSharing              events.Setting = "enableSharing"
	EnableAllUsersSharing      events.Setting = "enableAllUsersSharingScope"
	EnableIconLookup           events.Setting = "enableIconLookup"
)

// BuiltIn describes a built-in setting.
type BuiltIn struct {
	Name    events.Setting
	Default json.RawMessage
	// Switch is true if the value is only ever true or false.
	Switch bool
}

var (
	on  = json.RawMessage("true")
	off = json.RawMessage("false")

	builtIns = []BuiltIn{
		{UseEncryption, on, true},
		{CheckForUpdate, off, true},
		{LastRadarScan, json.RawMessage("0"), false},
		{LatestRelease, off, false},
		{DisableRegistration, off, true},
		{KeepSSORegistrationEnabled, off, true},
		{RestrictRegistration, off, true},
		{RestrictList, json.RawMessage(`""`), false},
		{RestrictRule, json.RawMessage(`""`), false},
		{EnableSSO, on, true},
		{UseSSOOnly, off, true},
		{AllowPATWhileSSOOnly, off, true},
		{StoreIconsInDatabase, off, true},
		{EnableSharing, off, true},
		{EnableAllUsersSharing, off, true},
		{EnableIconLookup, off, true},
	}
)

// LookUp finds a built-in setting by name.
func LookUp(name string) (BuiltIn, bool) {
	for _, builtIn := range builtIns {
		if string(builtIn.Name) == name {
			return builtIn, true
		}
	}
	return BuiltIn{}, false
}

// Change returns the event that stores a setting which is not a switch. Only a
// built-in one's name is public.
func Change(name string, value json.RawMessage) events.Event {
	builtIn, _ := LookUp(name)
	return events.SettingChanged{Setting: builtIn.Name, Sealed: events.Seal(events.NamedValue{Name: name, Value: value})}
}
