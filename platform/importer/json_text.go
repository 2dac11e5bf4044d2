package importer

import (
	"regexp"
	"strings"
)

var jsonStart = regexp.MustCompile(`^\s*(\{\s*["}#/]|\[\s*[{\]#/])`)

// maxTitleLines is how far down a file its JSON or its table's header may start.
const maxTitleLines = 200

// findJSON returns the document in a text, with its title and comment lines
// blanked so that line numbers hold. No JSON string spans lines, so none is touched.
func findJSON(text string) (document string, ok bool) {
	title := 0
	for !opensJSON(text) {
		line, rest, more := strings.Cut(text, "\n")
		if title++; !more || title > maxTitleLines || !isComment(line) && (hasURI(line) || isBitwardenHeader(line)) {
			return "", false
		}
		text = rest
	}
	var clean strings.Builder
	clean.Grow(len(text) + title)
	clean.WriteString(strings.Repeat("\n", title))
	for line := range strings.Lines(text) {
		if isComment(line) {
			line = "\n"
		}
		clean.WriteString(line)
	}
	return withoutTrailingCommas([]byte(clean.String())), true
}

// withoutTrailingCommas blanks the comma that deleting a list's last entry by hand leaves.
func withoutTrailingCommas(document []byte) string {
	inString, comma := false, -1
	for i := 0; i < len(document); i++ {
		switch b := document[i]; {
		case inString && b == '\\':
			i++
		case b == '"':
			inString, comma = !inString, -1
		case inString, b <= ' ':
		case b == ',':
			comma = i
		case comma >= 0 && (b == ']' || b == '}'):
			document[comma], comma = ' ', -1
		default:
			comma = -1
		}
	}
	return string(document)
}

func opensJSON(text string) bool { return jsonStart.MatchString(text[:min(len(text), 4096)]) }
