package web

import (
	"cmp"
	"strconv"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/services/audit"
)

// A longer list of people ends in a count of the rest.
const mostPeopleListed = 8

type pastPerson struct {
	Name        phrase
	Email, Role string
	Erased      bool
}

type pastAccess struct {
	Account, Owner phrase
	Others         []phrase
}

type pastSetting struct{ Name, Value string }

// pastTeller puts a snapshot into words, and notes whose names it has needed.
type pastTeller struct {
	zone  *time.Location
	names auditNames
	named []events.Subject
}

func (t *pastTeller) user(id events.UserID) phrase {
	t.named = append(t.named, id.Subject())
	return t.names.user(id)
}

func (t *pastTeller) account(id events.AccountID) phrase {
	t.named = append(t.named, id.Subject())
	return t.names.account(id)
}

func (t *pastTeller) users(ids []events.UserID) (list []phrase) {
	for i, id := range ids {
		switch {
		case i == mostPeopleListed:
			return append(list, phrase{Text: " and " + count(len(ids)-i, "other")})
		case i > 0 && i == len(ids)-1:
			list = append(list, phrase{Text: " and "})
		case i > 0:
			list = append(list, phrase{Text: ", "})
		}
		list = append(list, t.user(id))
	}
	return list
}

// person gives the name that they had then.
func (t *pastTeller) person(then audit.Person) pastPerson {
	row := pastPerson{Name: t.user(then.ID), Role: pastRole(then), Erased: then.Erased}
	if !then.Erased {
		row.Name.Text, row.Email = *then.Name, *then.Email
	}
	return row
}

func pastRole(person audit.Person) string {
	switch {
	case person.Admin && person.Auditor:
		return "administrator and auditor"
	case person.Admin:
		return "administrator"
	case person.Auditor:
		return "auditor"
	}
	return "member"
}

func (t *pastTeller) access(then audit.Access) pastAccess {
	return pastAccess{t.account(then.Account), t.user(then.Owner), t.users(then.Users)}
}

// pastSettingNames are the words of the admin area. Other settings go by their keys.
var pastSettingNames = map[events.Setting]string{
	settingsview.UseEncryption: "Encryption", settingsview.CheckForUpdate: "Check for a new version",
	settingsview.LastRadarScan: "Last version check", settingsview.LatestRelease: "Newer release",
	settingsview.DisableRegistration: "Disable registration", settingsview.KeepSSORegistrationEnabled: "Keep SSO registration enabled",
	settingsview.RestrictRegistration: "Restrict registration", settingsview.RestrictList: "Filtering list", settingsview.RestrictRule: "Filtering rule",
	settingsview.EnableSSO: "Enable SSO", settingsview.UseSSOOnly: "Use SSO only", settingsview.AllowPATWhileSSOOnly: "Allow tokens with SSO only",
	settingsview.StoreIconsInDatabase: "Store icons in the database", settingsview.EnableIconLookup: "Download logos",
	settingsview.EnableSharing: "Allow sharing", settingsview.EnableAllUsersSharing: "Allow sharing with all users",
}

func pastSettingName(entry settingsview.Entry) string {
	return cmp.Or(pastSettingNames[events.Setting(entry.Key)], entry.Key)
}

func (t *pastTeller) setting(entry settingsview.Entry) pastSetting {
	name := events.Setting(entry.Key)
	value, isText := scalar.Verbatim(entry.Value)
	switch literal := string(entry.Value); {
	case isText:
	case name == settingsview.LastRadarScan:
		if seconds, _ := strconv.ParseInt(literal, 10, 64); seconds > 0 { // anything else means never
			value = time.Unix(seconds, 0).In(t.zone).Format("2 Jan 2006, 15:04 MST")
		}
	case name == settingsview.LatestRelease:
	default:
		value = cmp.Or(map[string]string{"true": "on", "false": "off"}[literal], literal)
	}
	return pastSetting{pastSettingName(entry), cmp.Or(value, "none")}
}
