package config

import "strings"

// PreferenceVariables are the operator's defaults and locks, by the part of the
// variable's name after the prefix, such as "KICK_USER_AFTER".
type PreferenceVariables struct {
	Defaults map[string]string
	Locked   map[string]bool
}

// The prefixes of the variables for preferences.
const (
	DefaultPrefix = "USERPREF_DEFAULT__"
	LockedPrefix  = "USERPREF_LOCKED__"
)

func readPreferences(r *reader) PreferenceVariables {
	variables := PreferenceVariables{Defaults: map[string]string{}, Locked: map[string]bool{}}
	for variable := range r.env {
		if name, found := strings.CutPrefix(variable, DefaultPrefix); found && r.text(variable, "") != "" {
			variables.Defaults[name] = r.text(variable, "")
		}
		if name, found := strings.CutPrefix(variable, LockedPrefix); found && r.flag(variable, false) {
			variables.Locked[name] = true
		}
	}
	return variables
}
