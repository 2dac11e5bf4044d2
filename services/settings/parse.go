package settings

import (
	"encoding/json"
	"fmt"
	"regexp"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/services/writer"
)

// Limits on a setting.
const (
	MaxNameLength = 128
	MaxValueBytes = 256 << 10
)

var lettersOnly = regexp.MustCompile(`^[a-zA-Z]+$`)

// change is a checked value, and the command that stores it.
type change struct {
	settingsview.Entry
	command writer.Command
}

// Check returns what Put would find wrong with a value, and stores nothing.
func Check(name string, value json.RawMessage) error {
	_, err := parse(name, value)
	return err
}

func parse(name string, value json.RawMessage) (change, error) {
	var problems refusal.Fields
	if !lettersOnly.MatchString(name) || len(name) > MaxNameLength {
		problems.Add("key", fmt.Sprintf("The key must be 1 to %d letters.", MaxNameLength))
	}
	switch {
	case scalar.Empty(value) && isFilter(name) && value != nil:
		return change{settingsview.Entry{Key: name, Value: scalar.JSON("")}, RemoveSetting{name}}, nil
	case scalar.Empty(value):
		problems.Add("value", "A value is required.")
	case len(value) > MaxValueBytes:
		problems.Add("value", fmt.Sprintf("The value may have at most %d KiB.", MaxValueBytes>>10))
	}
	if err := problems.Err(); err != nil {
		return change{}, err
	}
	if builtIn, _ := settingsview.LookUp(name); builtIn.Switch {
		return parseSwitch(builtIn.Name, value)
	}
	value, problem := parseValue(events.Setting(name), value)
	if problem != "" {
		return change{}, refusal.Field("value", problem)
	}
	entry := settingsview.Entry{Key: name, Value: value}
	return change{entry, ChangeSetting{entry}}, nil
}

func parseSwitch(name events.Setting, value json.RawMessage) (change, error) {
	enabled, ok := scalar.Bool(value)
	if !ok {
		return change{}, refusal.Field("value", "The value of "+string(name)+" must be true or false.")
	}
	entry := settingsview.Entry{Key: string(name), Value: scalar.JSON(enabled)}
	switch name {
	case settingsview.EnableSharing:
		return change{entry, ToggleSharing{enabled}}, nil
	case settingsview.EnableAllUsersSharing:
		return change{entry, ToggleAllUsersSharing{enabled}}, nil
	default:
		return change{entry, ToggleSetting{name, enabled}}, nil
	}
}

func parseValue(name events.Setting, value json.RawMessage) (stored json.RawMessage, problem string) {
	text, isText := scalar.Text(value)
	switch name {
	case settingsview.RestrictList:
		return scalar.JSON(text), textProblem(isText, listProblem(text))
	case settingsview.RestrictRule:
		return scalar.JSON(text), textProblem(isText, ruleProblem(text))
	case settingsview.LastRadarScan:
		seconds, ok := scalar.Int(value)
		if !ok || seconds < 0 {
			return nil, "The value must be a Unix time."
		}
		return scalar.JSON(seconds), ""
	case settingsview.LatestRelease:
		if set, isFlag := scalar.Bool(value); isFlag && !set {
			return scalar.JSON(false), ""
		}
		return scalar.JSON(text), textProblem(isText, "")
	}
	if isText {
		return scalar.JSON(text), ""
	}
	compact, err := json.Marshal(value)
	if err != nil {
		return nil, "The value must be JSON."
	}
	return compact, ""
}

func textProblem(isText bool, otherwise string) string {
	if !isText {
		return "The value must be text."
	}
	return otherwise
}
