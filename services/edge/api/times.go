package api

import (
	"time"

	"github.com/dustin/go-humanize"
)

// ago is a time in prose, such as "3 weeks ago".
func ago(then, now time.Time) string {
	return humanize.RelTime(now.Add(-max(now.Sub(then), time.Second)), now, "ago", "")
}

func iso(t time.Time) string { return t.UTC().Format(time.RFC3339) }

// precise is how exports and code logs write a time.
func precise(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000000Z") }

// spelledOut is a time for a person to read, in their zone.
func spelledOut(t time.Time, zone *time.Location) string {
	return t.In(zone).Format("Mon, Jan 2, 2006 3:04 PM")
}
