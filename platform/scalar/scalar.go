// Package scalar reads JSON values as leniently as 2FAuth's clients send them:
// a number or a flag may arrive as text, because forms have nothing else.
package scalar

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
	"strings"
)

// Type is what a scalar can be read as.
type Type interface {
	bool | int64 | float64 | string
}

// JSON encodes a scalar. A float must be finite.
func JSON[T Type](value T) json.RawMessage {
	encoded, _ := json.Marshal(value) // only infinities and NaN fail
	return encoded
}

// Empty reports whether a value is missing, null, blank text or an empty list.
func Empty(raw json.RawMessage) bool {
	if text, isText := Text(raw); isText {
		return text == ""
	}
	switch string(bytes.Join(bytes.Fields(raw), nil)) {
	case "", "null", "[]", "{}":
		return true
	}
	return false
}

// Verbatim reads a JSON string.
func Verbatim(raw json.RawMessage) (text string, ok bool) {
	ok = bytes.HasPrefix(raw, []byte(`"`)) && json.Unmarshal(raw, &text) == nil
	return text, ok
}

// Text reads a JSON string, without the white space around it.
func Text(raw json.RawMessage) (string, bool) {
	text, ok := Verbatim(raw)
	return strings.TrimSpace(text), ok
}

func spelling(raw json.RawMessage) string {
	if text, isText := Text(raw); isText {
		return text
	}
	return string(raw)
}

// Bool reads true, false, 1 or 0, quoted or not.
func Bool(raw json.RawMessage) (value, ok bool) {
	switch strings.ToLower(spelling(raw)) {
	case "true", "1":
		return true, true
	case "false", "0":
		return false, true
	}
	return false, false
}

// Int reads a whole number, quoted or not.
func Int(raw json.RawMessage) (int64, bool) {
	number, err := strconv.ParseInt(strings.TrimSuffix(spelling(raw), ".0"), 10, 64)
	if err != nil {
		return 0, false
	}
	return number, true
}

// Float reads a finite number, quoted or not.
func Float(raw json.RawMessage) (float64, bool) {
	number, err := strconv.ParseFloat(spelling(raw), 64)
	if err != nil || math.IsInf(number, 0) || math.IsNaN(number) {
		return 0, false
	}
	return number, true
}
