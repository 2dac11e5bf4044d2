package audit

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
)

func startOfDay(day time.Time) time.Time { return day }

func endOfDay(day time.Time) time.Time { return day.AddDate(0, 0, 1).Add(-time.Nanosecond) }

// parseTime takes RFC 3339, with or without seconds and offset, or a date, which
// inDay turns into a time.
func parseTime(text string, zone *time.Location, inDay func(time.Time) time.Time) (time.Time, bool) {
	if day, err := time.ParseInLocation(time.DateOnly, text, zone); err == nil {
		return notZero(inDay(day)), true
	}
	const date = len(time.DateOnly)
	if len(text) <= date || !strings.ContainsRune("Tt ", rune(text[date])) {
		return time.Time{}, false
	}
	// A "+" that was not escaped in a URL arrives as a space.
	text = text[:date] + "T" + strings.NewReplacer(" +", "+", " -", "-", " ", "+", "z", "Z").Replace(text[date+1:])
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", "2006-01-02T15:04"} {
		if t, err := time.ParseInLocation(layout, text, zone); err == nil {
			return notZero(t), true
		}
	}
	return time.Time{}, false
}

// notZero keeps the year 1 from meaning "no time given".
func notZero(t time.Time) time.Time {
	if t.IsZero() {
		return t.Add(time.Nanosecond)
	}
	return t
}

// Point is a place in history. The zero Point is the present.
type Point struct {
	position *eventlog.Position
	time     time.Time
}

// ParsePoint reads a position, a time, or a date, which stands for its end. A
// blank text and "now" are the present. A bad one is a refusal of the field "at".
func ParsePoint(text string, zone *time.Location) (Point, error) {
	if text = strings.TrimSpace(text); text == "" || strings.EqualFold(text, "now") {
		return Point{}, nil
	}
	if position, err := strconv.ParseUint(text, 10, 64); err == nil {
		return Point{position: new(eventlog.Position(position))}, nil
	}
	if id, isEvent := parseCursor(text); isEvent && !yearAndMonth.MatchString(text) {
		return Point{position: new(eventlog.Position(id.Position))}, nil
	}
	if t, isTime := parseTime(text, zone, endOfDay); isTime {
		return Point{time: t}, nil
	}
	return Point{}, refusal.Field("at", `The at field must be a position, such as "12", or a date or time, such as "2030-01-31T09:00:00Z".`)
}

// yearAndMonth could be an event's ID or half a date, so it is taken as neither.
var yearAndMonth = regexp.MustCompile(`^\d{4}-\d\d$`)
