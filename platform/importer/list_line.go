package importer

import (
	"iter"
	"strings"
)

var schemes = []string{"otpauth://", googleScheme, steamScheme, "motp://"}

// closers maps the character before a URI to the one that ends it: a quote, a
// bracket, an HTML tag or a spreadsheet's separator.
var closers = map[byte]string{'"': `"`, '\'': "'", '`': "`", '<': ">", '>': "<", '(': ")", ',': ",", ';': ";", '|': "|"}

func isComment(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//")
}

func hasURI(text string) bool { return nextURI(text, 0) < len(text) }

// nextURI returns where the first URI at or after from starts, or len(text).
func nextURI(text string, from int) int {
	for at := from; ; at++ {
		distance := strings.Index(text[at:], "://")
		if distance < 0 {
			return len(text)
		}
		at += distance
		for _, scheme := range schemes {
			start := at + len("://") - len(scheme)
			if start >= from && strings.EqualFold(text[start:start+len(scheme)], scheme) {
				return start
			}
		}
	}
}

// urisIn yields a line's URIs without what surrounds them. Within other text, a
// URI counts only if it has parameters, so that a mere mention is no entry.
func urisIn(line string) iter.Seq[string] {
	line = strings.TrimSpace(line)
	return func(yield func(string) bool) {
		for start := nextURI(line, 0); start < len(line); {
			end := nextURI(line, start+1)
			uri := line[start:end]
			if start > 0 {
				uri = enclosed(uri, line[start-1])
			}
			if (start == 0 || strings.Contains(uri, "=")) && !yield(withoutTrailer(uri)) {
				return
			}
			start = end
		}
	}
}

// enclosed looks for the closer only among the parameters, since labels hold all sorts.
func enclosed(uri string, opener byte) string {
	closer, ok := closers[opener]
	query := strings.IndexByte(uri, '?')
	if !ok || query < 0 {
		return uri
	}
	for at := query; ; at++ {
		distance := strings.Index(uri[at:], closer)
		if distance < 0 {
			return uri
		}
		// Parameters that follow, as after the ";" of "&amp;", must not be cut off.
		if at += distance; !continuesQuery(uri[at+1:]) {
			return uri[:at]
		}
	}
}

func continuesQuery(rest string) bool {
	rest = strings.ToLower(rest[:min(len(rest), 200)])
	for _, key := range []string{"secret=", "period=", "digits=", "algorithm=", "counter=", "issuer="} {
		if before, _, found := strings.Cut(rest, key); found && !strings.ContainsAny(before, `"<>`) {
			return true
		}
	}
	return false
}

// withoutTrailer drops a further column, a comment or a separator after a URI.
func withoutTrailer(uri string) string {
	if query := strings.IndexByte(uri, '?'); query >= 0 {
		for _, mark := range []string{"\t", " # ", " // "} {
			if at := strings.LastIndex(uri, mark); at > query && !continuesQuery(uri[at:]) {
				uri = uri[:at]
			}
		}
	}
	return strings.TrimRight(uri, " \t,;")
}
