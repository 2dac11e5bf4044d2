package otp

import (
	"encoding/hex"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// query holds decoded parameters under lower-case keys. net/url cannot read
// them: it drops a pair that holds ";" or a stray "%", and ends at "#".
type query map[string][]string

var (
	// queryStart skips question marks that an issuer left raw in the label.
	queryStart = regexp.MustCompile(`\?[& ]*[\w.-]+[=&]`)
	// escapedAmpersand is "&" after a trip through HTML or JSON.
	escapedAmpersand = regexp.MustCompile(`(?i)(&|\\u0026)(amp;|amp%3b|#0*38;|#x0*26;)*`)
	semicolonPair    = regexp.MustCompile(`(?i);(secret|issuer|algorithm|digits|period|counter)=`)
)

func splitQuery(text string) (path string, q query) {
	start := strings.IndexByte(text, '?')
	if start < 0 {
		return text, nil
	}
	if match := queryStart.FindStringIndex(text[start:]); match != nil {
		start += match[0]
	}
	return text[:start], parseQuery(text[start+1:])
}

func parseQuery(text string) query {
	if strings.ContainsAny(text, `;\`) || strings.Contains(text, "%3B") || strings.Contains(text, "%3b") {
		text = escapedAmpersand.ReplaceAllLiteralString(text, "&")
		text = semicolonPair.ReplaceAllString(text, "&$1=")
	}
	q := query{}
	pairs := strings.Split(strings.ReplaceAll(text, "+", " "), "&")
	for i, pair := range pairs {
		key, value, found := strings.Cut(pair, "=")
		if !found {
			continue
		}
		key = strings.ToLower(strings.TrimSpace(key))
		if key == "issuer" && q[key] == nil {
			value += rawAmpersandTail(pairs[i+1:])
		}
		q[key] = append(q[key], strings.TrimSpace(unescape(value)))
	}
	return q
}

// rawAmpersandTail returns the "&T" of an unescaped "issuer=AT&T".
func rawAmpersandTail(following []string) string {
	var tail strings.Builder
	for _, part := range following {
		if part == "" || strings.Contains(part, "=") {
			break
		}
		tail.WriteString("&" + part)
	}
	return tail.String()
}

// get returns the first value that is not empty.
func (q query) get(key string) string {
	for _, value := range q[key] {
		if value != "" {
			return value
		}
	}
	return ""
}

// setting is get for a number or an algorithm, where some apps print a missing value.
func (q query) setting(key string) string {
	value := q.get(key)
	if value == "null" || value == "undefined" {
		return ""
	}
	return value
}

func (q query) contradicts(key string) bool {
	first := q.get(key)
	return slices.ContainsFunc(q[key], func(value string) bool {
		return value != "" && !strings.EqualFold(value, first)
	})
}

// unescape keeps a "%" that starts no escape, and reads escapes that are not
// UTF-8 as Windows-1252.
func unescape(text string) string {
	if !strings.Contains(text, "%") {
		return text
	}
	raw := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		if text[i] == '%' && i+2 < len(text) {
			if decoded, err := hex.AppendDecode(raw, []byte(text[i+1:i+3])); err == nil {
				raw, i = decoded, i+2
				continue
			}
		}
		raw = append(raw, text[i])
	}
	if !utf8.Valid(raw) {
		raw, _ = charmap.Windows1252.NewDecoder().Bytes(raw) // every byte has a character
	}
	return string(raw)
}
