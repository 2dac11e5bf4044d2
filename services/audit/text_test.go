package audit

import (
	"bytes"
	"encoding/csv"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
)

func TestCellsThatBeginLikeAFormulaStayText(t *testing.T) {
	for sentence, want := range map[string]string{
		"=1+1 registered.":        "'=1+1 registered.",
		"+Bo registered.":         "'+Bo registered.",
		"-Bo registered.":         "'-Bo registered.",
		"@SUM(A1) registered.":    "'@SUM(A1) registered.",
		" \t=1 registered.":       "' \t=1 registered.",
		"＝1 registered.":          "'＝1 registered.",
		"Ada created Bo;=1+1.":    "Ada created Bo;'=1+1.",
		`Ada, "Bo" and Cy-Di = 3`: `Ada, "Bo" and Cy-Di = 3`,
	} {
		var out bytes.Buffer
		if err := NewCSV(&out).Write(Line{Sentence: sentence}); err != nil {
			t.Fatal(err)
		}
		if rows, err := csv.NewReader(&out).ReadAll(); err != nil || rows[1][slices.Index(rows[0], "sentence")] != want {
			t.Errorf("%q became %q (%v), want %q", sentence, rows, err, want)
		}
	}
}

func TestTimesAreReadAsPeopleTypeThem(t *testing.T) {
	zone := time.FixedZone("", 3600)
	for text, want := range map[string]string{
		"2030-01-31T09:00:00Z":      "2030-01-31T09:00:00Z",
		"2030-01-31t09:00:00.5z":    "2030-01-31T09:00:00.5Z",
		"2030-01-31T09:00:00+02:00": "2030-01-31T07:00:00Z",
		"2030-01-31T09:00:00 02:00": "2030-01-31T07:00:00Z",
		"2030-01-31 09:00:00 -0200": "2030-01-31T11:00:00Z",
		"2030-01-31 09:00":          "2030-01-31T08:00:00Z",
		"2030-01-31":                "2030-01-31T22:59:59.999999999Z",
	} {
		filter, err := ParseFilter(url.Values{"until": {text}}, zone)
		if got := filter.Until.UTC().Format(time.RFC3339Nano); err != nil || got != want {
			t.Errorf("%q was read as %s (%v), want %s", text, got, err, want)
		}
	}
}

// A story that names a field which its event lacks would read "none".
func TestEveryStoryNamesOnlyItsOwnFields(t *testing.T) {
	for _, definition := range events.Catalog() {
		fields := []string{"actor"}
		for field := range reflect.TypeOf(definition.Zero).Fields() {
			switch reflect.Zero(field.Type).Interface().(type) {
			case events.UserID, events.AccountID, []events.UserID, []events.AccountID:
				name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
				fields = append(fields, name)
			}
		}
		for _, match := range placeholder.FindAllStringSubmatch(definition.Zero.Story(), -1) {
			if !slices.Contains(fields, match[2]) {
				t.Errorf("%s names {%s}, but has only %v", definition.Zero.Type(), match[2], fields)
			}
		}
	}
}
