package web

import (
	"slices"

	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/preferences"
)

// The kinds of control that a preference has, beside "text".
const (
	switchKind = "switch"
	selectKind = "select"
)

// preferenceOption is a preference as people read it.
type preferenceOption struct {
	name, kind, label, help string
	choices                 []choice
}

func toggleOption(key preferences.Key[bool], label, help string) preferenceOption {
	return preferenceOption{name: key.Name(), kind: switchKind, label: label, help: help}
}

// selectOption takes value and label pairs. With only one choice it is not shown.
func selectOption[T scalar.Type](key preferences.Key[T], label, help string, pairs ...string) preferenceOption {
	option := preferenceOption{name: key.Name(), kind: selectKind, label: label, help: help}
	for pair := range slices.Chunk(pairs, 2) {
		option.choices = append(option.choices, choice{pair[0], pair[1]})
	}
	return option
}

// preferenceSections has the preferences that do something in these pages or in
// the server. The others only mean something to other clients of the API.
var preferenceSections = []struct {
	title, help string
	options     []preferenceOption
}{
	{"General", "These follow you to every browser.", []preferenceOption{
		selectOption(preferences.Theme, "Theme", "", "system", "As my device", "light", "Light", "dark", "Dark"),
		selectOption(preferences.KickUserAfter, "Auto-lock", "Signs you out when you are away.",
			"-1", "On copying a code", "1", "After 1 minute", "5", "After 5 minutes", "10", "After 10 minutes", "15", "After 15 minutes",
			"30", "After 30 minutes", "60", "After 1 hour", "1440", "After 1 day", "0", "Never"),
		{name: preferences.Timezone.Name(), kind: "text", label: "Time zone", help: "Such as Europe/Paris. Every time is shown in it."},
		toggleOption(preferences.ShowEmailInFooter, "Show my email in the footer", "Otherwise it shows your name."),
	}},
	{"Codes", "Every code that is shown is recorded in the history.", []preferenceOption{
		toggleOption(preferences.GetOtpOnRequest, "Show a code only when I ask", "Otherwise the list shows every time-based code."),
		selectOption(preferences.AutoCloseTimeout, "Hide a code again", "", "1", "After 1 minute", "2", "After 2 minutes", "5", "After 5 minutes", "0", "Only when I do"),
		toggleOption(preferences.ShowNextOtp, "Show the next code", "For when the current one is about to expire."),
		toggleOption(preferences.FormatPassword, "Group the digits", "The spaces are never copied."),
		selectOption(preferences.FormatPasswordBy, "Size of the groups", "", "0.5", "Halves: 1234 5678", "3", "Threes: 123 456", "2", "Pairs: 12 34 56"),
		toggleOption(preferences.ShowOtpAsDot, "Show dots instead of digits", "Copying still works."),
		toggleOption(preferences.RevealDottedOTP, "Let me uncover the dots", ""),
	}},
	{"Copying", "", []preferenceOption{
		toggleOption(preferences.CopyOtpOnDisplay, "Copy a code as soon as I reveal it", ""),
		toggleOption(preferences.CloseOtpOnCopy, "Hide a code once it is copied", ""),
		toggleOption(preferences.ClearSearchOnCopy, "Clear the search after copying", ""),
		toggleOption(preferences.ViewDefaultGroupOnCopy, "Return to my default group after copying", ""),
	}},
	{"The list", "", []preferenceOption{
		selectOption(preferences.DisplayMode, "Layout", "", "list", "List", "grid", "Grid"),
		toggleOption(preferences.ShowAccountsIcons, "Show icons", ""),
		selectOption(preferences.DefaultGroup, "Default group", "New accounts go into it.", "0", "No group", "-1", "The one I am viewing"),
		toggleOption(preferences.RememberActiveGroup, "Remember the group I was viewing", ""),
		toggleOption(preferences.SortCaseSensitive, "Sort capitals before small letters", ""),
	}},
	{"Logos", "They are downloaded only if an administrator allows it.", []preferenceOption{
		toggleOption(preferences.GetOfficialIcons, "Find a logo for each new account", ""),
		selectOption(preferences.IconSource, "Look in", "", "logolib", "An online collection"),
		selectOption(preferences.IconPack, "Icon pack", "", "", "None chosen"),
		selectOption(preferences.IconCollection, "Collection", "", "selfh", "selfh.st", "dashboardicons", "Dashboard Icons", "tfa", "2FA Directory"),
		selectOption(preferences.IconVariant, "Variant", "", "regular", "Regular", "light", "Light", "dark", "Dark"),
		toggleOption(preferences.IconVariantStrictFetch, "Take no other variant", "Otherwise the regular logo stands in for a missing one."),
	}},
	{"Email me when", "If this server can send email.", []preferenceOption{
		toggleOption(preferences.NotifyOnNewAuthDevice, "A new device signs in as me", ""),
		toggleOption(preferences.NotifyOnFailedLogin, "A sign-in as me fails", ""),
		toggleOption(preferences.NotifyOnShare, "An account is shared with me, or no longer", ""),
		toggleOption(preferences.NotifyOnOwnershipTransfer, "An account is transferred to me", ""),
	}},
}
