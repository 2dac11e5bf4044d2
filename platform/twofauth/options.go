package twofauth

import (
	"context"
	"encoding/json"
	"strconv"
)

// Option is a setting as 2FAuth stores it: text, or "{{1}}" and "{{}}" for true
// and false. Only the setting's name says whether digits are a number or text.
type Option string

// The two stored forms of a switch.
const (
	On  Option = "{{1}}"
	Off Option = "{{}}"
)

// Bool reads a switch. Early versions stored true as 1.
func (o Option) Bool() bool { return o == On || o == "1" }

// Text reads a text, which is empty if the setting is Off.
func (o Option) Text() string {
	if o == Off {
		return ""
	}
	return string(o)
}

// JSON types the value as 2FAuth does, by its looks.
func (o Option) JSON() json.RawMessage {
	if o == On || o == Off {
		return strconv.AppendBool(nil, o == On)
	}
	if number, err := strconv.ParseInt(string(o), 10, 64); err == nil {
		return strconv.AppendInt(nil, number, 10)
	}
	text, _ := json.Marshal(string(o)) // a string always encodes
	return text
}

func (r *reader) readOptions(ctx context.Context) error {
	r.Options = map[string]Option{}
	return r.each(ctx, "options", func(row *row) {
		r.Options[row.text("key")] = Option(row.text("value"))
	})
}

// takePreferences moves out of the options what were, before version 4, the
// preferences of the only user.
func (r *reader) takePreferences() map[string]json.RawMessage {
	preferences := map[string]json.RawMessage{}
	for key, option := range r.Options {
		switch key {
		case "useEncryption", "checkForUpdate", "lastRadarScan", "latestRelease":
		default:
			preferences[key] = option.JSON()
			delete(r.Options, key)
		}
	}
	return preferences
}
