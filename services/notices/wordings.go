package notices

import (
	"cmp"
	"slices"
	"time"

	"github.com/mileusna/useragent"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/credentialview"
)

const (
	optOut       = "You can switch these notices off in your settings."
	accountsPage = "/accounts"
)

func (o occasion) linkTerms() string {
	return "The link works once, until " + o.time(o.at.Add(credentialview.LinkLifetime)) + ". Any earlier link no longer works."
}

func (o occasion) passwordReset(route string, byAdmin bool) wording {
	w := wording{
		Subject: "Reset your password",
		Lead:    "Someone, we hope you, asked to reset your password.",
		Action:  action{"Choose a new password", o.site.Link(route)},
		Notes:   []string{o.linkTerms(), "If it was not you, ignore this email: your password has not changed."},
	}
	if byAdmin {
		w.Lead = "An administrator, " + o.actor + ", asks you to choose a new password. Your old one may no longer work."
		w.Notes = w.Notes[:1]
	}
	return w
}

func (o occasion) passkeyRecovery(route string) wording {
	return wording{
		Subject: "Recover from a lost passkey",
		Lead:    "Someone, we hope you, said that your passkey is lost. With this link and your password you can sign in without it.",
		Action:  action{"Sign in without a passkey", o.site.Link(route)},
		Notes:   []string{o.linkTerms(), "If it was not you, ignore this email: nothing has changed."},
	}
}

func (o occasion) newDevice(client events.Client) wording {
	return wording{
		Subject: "A sign-in from a new device",
		Lead:    "Someone signed in as you from an address or browser that you have not used before.",
		Facts:   o.whence(client),
		Notes:   []string{"If it was not you, change your password now, which ends every other sign-in, and tell an administrator.", optOut},
	}
}

func (o occasion) failedSignIn(client events.Client) wording {
	return wording{
		Subject: "A failed sign-in",
		Lead:    "Someone tried to sign in as you, and failed.",
		Facts:   o.whence(client),
		Notes:   []string{"You get at most one of these notices an hour. An administrator can see every attempt.", optOut},
	}
}

// whence names only a browser and system from a fixed list: the rest of a user
// agent is a stranger's own words, which must not reach a mailbox in our name.
func (o occasion) whence(client events.Client) []fact {
	agent := useragent.Parse(client.UserAgent)
	browser := "an unknown browser"
	if slices.Contains([]string{useragent.Chrome, useragent.Edge, useragent.Firefox, useragent.Opera, useragent.Safari, useragent.SamsungBrowser, useragent.Vivaldi}, agent.Name) {
		browser = agent.Name
	}
	if agent.OS != "" {
		browser += " on " + agent.OS
	}
	return []fact{{"Time", o.time(o.at)}, {"Address", cmp.Or(client.Address, "unknown")}, {"Device", browser}}
}

func (o occasion) shared(label, with string, expiry time.Time) wording {
	w := wording{
		Subject: o.actor + " shared a 2FA account with " + with,
		Lead:    o.actor + " shared a 2FA account with " + with + ". You can get its codes, but not its secret.",
		Facts:   []fact{{"Account", label}, {"Time", o.time(o.at)}},
		Action:  action{"Open your codes", o.site.Link(accountsPage)},
		Notes:   []string{optOut},
	}
	if !expiry.IsZero() {
		w.Facts = append(w.Facts, fact{"Shared until", o.time(expiry)})
	}
	return w
}

func (o occasion) revoked(label string) wording {
	return wording{
		Subject: o.actor + " stopped sharing a 2FA account with you",
		Lead:    o.actor + " stopped sharing a 2FA account with you, so you can no longer get its codes.",
		Facts:   []fact{{"Account", label}, {"Time", o.time(o.at)}},
		Notes:   []string{optOut},
	}
}

func (o occasion) transferred(label string) wording {
	return wording{
		Subject: o.actor + " transferred a 2FA account to you",
		Lead:    o.actor + " made you the owner of a 2FA account. You now decide who it is shared with.",
		Facts:   []fact{{"Account", label}, {"Time", o.time(o.at)}},
		Action:  action{"Open your codes", o.site.Link(accountsPage)},
		Notes:   []string{optOut},
	}
}
