package web

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/preferences"
)

// codeHabits are the preferences that the script follows.
type codeHabits struct {
	OnRequest      bool           `json:"onRequest"`
	HideAfter      int64          `json:"hideAfter"`
	Dots           bool           `json:"dots"`
	Uncover        bool           `json:"uncover"`
	ShowNext       bool           `json:"showNext"`
	CopyOnReveal   bool           `json:"copyOnReveal"`
	HideOnCopy     bool           `json:"hideOnCopy"`
	ClearOnCopy    bool           `json:"clearOnCopy"`
	ReturnOnCopy   bool           `json:"returnOnCopy"`
	DefaultGroup   events.GroupID `json:"defaultGroup"`
	KeepsViewGroup bool           `json:"keepsGroup"`
}

func codeHabitsOf(chosen preferences.Set) codeHabits {
	return codeHabits{
		OnRequest: preferences.GetOtpOnRequest.Of(chosen), HideAfter: preferences.AutoCloseTimeout.Of(chosen),
		Dots: preferences.ShowOtpAsDot.Of(chosen), Uncover: preferences.RevealDottedOTP.Of(chosen), ShowNext: preferences.ShowNextOtp.Of(chosen),
		CopyOnReveal: preferences.CopyOtpOnDisplay.Of(chosen), HideOnCopy: preferences.CloseOtpOnCopy.Of(chosen),
		ClearOnCopy: preferences.ClearSearchOnCopy.Of(chosen), ReturnOnCopy: preferences.ViewDefaultGroupOnCopy.Of(chosen),
		DefaultGroup:   events.GroupID(preferences.DefaultGroup.Of(chosen)),
		KeepsViewGroup: preferences.RememberActiveGroup.Of(chosen) || preferences.DefaultGroup.Of(chosen) == followViewedGroup,
	}
}
