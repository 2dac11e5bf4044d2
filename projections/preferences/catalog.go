// Package preferences knows what a user can prefer, and lays each user's
// choices over the operator's defaults and locks.
package preferences

import (
	"time"
	_ "time/tzdata" // a user's zone must not depend on what the machine has

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
)

// The preferences, in the order in which the API lists them. Some only mean
// something to 2FAuth's clients.
var (
	ShowOtpAsDot              = flag("showOtpAsDot", false)
	ShowNextOtp               = flag("showNextOtp", true)
	RevealDottedOTP           = flag("revealDottedOTP", false)
	CloseOtpOnCopy            = flag("closeOtpOnCopy", false)
	CopyOtpOnDisplay          = flag("copyOtpOnDisplay", false)
	ClearSearchOnCopy         = flag("clearSearchOnCopy", false)
	UseBasicQrcodeReader      = flag("useBasicQrcodeReader", false)
	DisplayMode               = choice("displayMode", "list", "grid")
	ShowAccountsIcons         = flag("showAccountsIcons", true)
	IconSource                = choice("iconSource", "logolib", "iconpack")
	IconCollection            = choice("iconCollection", "selfh", "dashboardicons", "tfa")
	IconVariant               = choice("iconVariant", "regular", "light", "dark")
	IconVariantStrictFetch    = flag("iconVariantStrictFetch", false)
	IconPack                  = text("iconPack", "", "the name of an icon pack", func(string) bool { return true })
	KickUserAfter             = whole("kickUserAfter", 15, -1, minutesInYear)
	ActiveGroup               = personal(whole("activeGroup", 0, -3, 1<<53))
	UseGroupChips             = flag("useGroupChips", true)
	ShowVirtualChips          = flag("showVirtualChips", true)
	RememberActiveGroup       = flag("rememberActiveGroup", true)
	ViewDefaultGroupOnCopy    = flag("viewDefaultGroupOnCopy", false)
	DefaultGroup              = personal(whole("defaultGroup", 0, -1, 1<<53))
	DefaultCaptureMode        = choice("defaultCaptureMode", "livescan", "upload", "advancedForm")
	UseDirectCapture          = flag("useDirectCapture", false)
	UseWebauthnOnly           = unlockable(flag("useWebauthnOnly", false))
	GetOfficialIcons          = flag("getOfficialIcons", true)
	Theme                     = choice("theme", "system", "light", "dark")
	FormatPassword            = flag("formatPassword", true)
	FormatPasswordBy          = fraction("formatPasswordBy", 0.5, 2, 3)
	Lang                      = text("lang", "browser", `"browser" or a language code`, func(code string) bool { return len(code) <= 35 })
	GetOtpOnRequest           = flag("getOtpOnRequest", true)
	NotifyOnNewAuthDevice     = flag("notifyOnNewAuthDevice", false)
	NotifyOnFailedLogin       = flag("notifyOnFailedLogin", false)
	NotifyOnOwnershipTransfer = flag("notifyOnOwnershipTransfer", true)
	NotifyOnShare             = flag("notifyOnShare", true)
	Timezone                  = text("timezone", "UTC", `a time zone, such as "Europe/Paris"`, isZone)
	SortOrder                 = unlockable(choice("sortOrder", "asc", "desc"))
	SortCaseSensitive         = flag("sortCaseSensitive", false)
	AutoCloseTimeout          = whole("autoCloseTimeout", 2, 0, minutesInYear)
	AutoSaveQrcodedAccount    = flag("AutoSaveQrcodedAccount", false)
	ShowEmailInFooter         = flag("showEmailInFooter", true)
	ShowQuickNavMenus         = flag("showQuickNavMenus", true)
)

const minutesInYear = 365 * 24 * 60

func isZone(name string) bool {
	_, err := time.LoadLocation(name)
	return err == nil && name != "Local"
}

// Zone returns the time zone in which the user reads times.
func (s Set) Zone() *time.Location {
	zone, err := time.LoadLocation(Timezone.Of(s))
	if err != nil {
		return time.UTC
	}
	return zone
}

// Event returns the event that stores a value for a user.
func (k Key[T]) Event(user events.UserID, value T) events.Event {
	return events.PreferenceSet{User: user, Sealed: events.Seal(events.NamedValue{Name: k.name, Value: scalar.JSON(value)})}
}
