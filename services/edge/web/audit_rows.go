package web

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/audit"
)

// timelineDay is the events of one day in the reader's zone, for the template "days".
type timelineDay struct {
	Title string
	Rows  []timelineRow
}

type timelineRow struct {
	audit.Line
	At      moment
	Clock   string
	Icon    string
	Phrases []phrase
	// Mark is the word for a refusal or a failed sign-in.
	Mark string
	// Past leads to the state just after the event, if the reader may see that.
	Past string
}

// eventIcons goes by the noun of an event's type.
var eventIcons = map[string]string{
	"code": "eye", "counter": "eye", "secret": "key", "qrcode": "qr",
	"account": "lock", "accounts": "folder", "group": "folder", "groups": "folder", "icon": "upload",
	"share": "users", "all_users_share": "users",
	"user": "user", "profile": "user", "auditor": "shield", "mail": "mail", "link": "mail", "identity": "link",
	"password": "key", "passkey": "key", "passkeys": "key", "token": "code", "tokens": "code",
	"webhook": "code", "consumer": "code", "access": "alert", "signin": "alert",
}

func timelineDays(v *visit, scope audit.Scope, lines []audit.Line) (days []timelineDay) {
	for _, line := range lines {
		title := line.Time.In(v.location()).Format("Monday 2 January 2006")
		if len(days) == 0 || days[len(days)-1].Title != title {
			days = append(days, timelineDay{Title: title})
		}
		day := &days[len(days)-1]
		day.Rows = append(day.Rows, timelineRowOf(v, scope, line))
	}
	return days
}

func timelineRowOf(v *visit, scope audit.Scope, line audit.Line) timelineRow {
	noun, _, _ := strings.Cut(strings.TrimPrefix(string(line.Type), "twofold."), ".")
	row := timelineRow{
		Line: line, At: v.moment(line.Time), Clock: line.Time.In(v.location()).Format("15:04:05 MST"),
		Icon: cmp.Or(eventIcons[noun], "edit"),
	}
	for _, part := range v.withLocalExpiry(line) {
		row.Phrases = append(row.Phrases, phraseOf(part, scope))
	}
	if line.Type == (events.SignInFailed{}).Type() {
		row.Mark = "Failed"
	} else if line.Refused {
		row.Mark = "Refused"
	}
	if scope == audit.Everything {
		row.Past = withQuery(pastPath, "at", strconv.FormatUint(line.ID.Position, 10))
	}
	return row
}

// withLocalExpiry returns a sentence's parts, with the end of a share in the
// reader's zone. The sentence itself is the same for every reader, and has it in UTC.
func (v *visit) withLocalExpiry(line audit.Line) []audit.Part {
	const layout = "2 Jan 2006 15:04 MST"
	var share struct {
		ExpiresAt time.Time `json:"expires_at"`
	}
	if json.Unmarshal(line.Data, &share) != nil || share.ExpiresAt.IsZero() {
		return line.Parts
	}
	parts := slices.Clone(line.Parts)
	end := &parts[len(parts)-1].Text
	*end = strings.Replace(*end, share.ExpiresAt.UTC().Format(layout), share.ExpiresAt.In(v.location()).Format(layout), 1)
	return parts
}
