package web

import (
	"time"
	"unicode"

	"github.com/dustin/go-humanize"
)

// count returns "1 account" or "1,200 accounts". A noun that takes more than an
// "s" is followed by its plural.
func count(n int, noun string, plural ...string) string {
	if n != 1 {
		noun = append(plural, noun+"s")[0]
	}
	return humanize.Comma(int64(n)) + " " + noun
}

// initial returns the letter that stands for a name where there is no picture.
func initial(name string) string {
	for _, letter := range name {
		if unicode.IsLetter(letter) || unicode.IsDigit(letter) {
			return string(unicode.ToUpper(letter))
		}
	}
	return "?"
}

// moment is a time as the user reads it, for the templates "ago" and "exact".
// The zero value is no time at all.
type moment struct {
	ISO string
	// Exact names its zone, as in "2 May 2026, 06:32:10 CEST".
	Exact string
	// Relative is such as "3 weeks ago".
	Relative string
}

// location returns the user's time zone.
func (v *visit) location() *time.Location {
	if !v.signedIn() {
		return time.UTC
	}
	if v.zone == nil {
		v.zone = v.me.Preferences.Zone()
	}
	return v.zone
}

func (v *visit) moment(t time.Time) moment {
	if t.IsZero() {
		return moment{}
	}
	now := v.site.clock.Now()
	relative := humanize.RelTime(t, now, "ago", "from now")
	if now.Sub(t).Abs() < time.Minute {
		relative = "just now"
	}
	return moment{ISO: t.UTC().Format(time.RFC3339), Exact: t.In(v.location()).Format("2 Jan 2006, 15:04:05 MST"), Relative: relative}
}
