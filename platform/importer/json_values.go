package importer

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"math"
	"strconv"
	"strings"
)

// loose is a string that never fails its entry, for names and extras. A number
// reads as its digits, a list as its first item, and anything else as "".
type loose string

func (l *loose) UnmarshalJSON(raw []byte) error {
	if startsWith(raw, '[') {
		for first := range items(raw) {
			raw = first
			break
		}
	}
	var text string
	var digits json.Number
	if json.Unmarshal(raw, &text) != nil && json.Unmarshal(raw, &digits) == nil {
		text = strings.TrimSuffix(digits.String(), ".0")
	}
	*l = loose(text)
	return nil
}

// number is a whole number, written bare or as a string; 0 where it is absent.
type number int64

// unreadable is out of every field's range, so validation names the field.
const unreadable number = math.MinInt32

func (n *number) UnmarshalJSON(raw []byte) error {
	text := strings.TrimSpace(strings.Trim(string(raw), `"`))
	if text == "" || text == "null" {
		return nil
	}
	*n = unreadable
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
		*n = number(whole)
	} else if value, err := strconv.ParseFloat(text, 64); err == nil && value == math.Trunc(value) && math.Abs(value) < 1<<53 {
		*n = number(value)
	}
	return nil
}

// int keeps a huge value out of range where int has 32 bits.
func (n number) int() int { return int(max(min(n, math.MaxInt32), unreadable)) }

// namesByID reads a list of groups or folders.
func namesByID(list json.RawMessage) map[loose]string {
	names := map[loose]string{}
	for _, group := range decoded[struct{ ID, UUID, Name loose }](list) {
		if id := cmp.Or(group.ID, group.UUID); id != "" {
			names[id] = string(group.Name)
		}
	}
	return names
}

func stringOf(raw json.RawMessage) string {
	var text string
	_ = json.Unmarshal(raw, &text) // anything else is ""
	return text
}

var standardAlphabet = strings.NewReplacer("-", "+", "_", "/", "=", "")

// fromBase64 reads either alphabet, padded or not. It gives nil for anything else.
func fromBase64(text string) []byte {
	raw, err := base64.RawStdEncoding.DecodeString(standardAlphabet.Replace(text))
	if err != nil || len(raw) == 0 {
		return nil
	}
	return raw
}
