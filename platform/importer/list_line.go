package importer

import (
	"iter"
	"strings"
)

var schemes = []string{"otpauth://", googleScheme, steamScheme, motpScheme}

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
			if start > 0 && closers[line[start-1]] != "" {
				uri = endAt(uri, closers[line[start-1]])
			}
			if (start == 0 || strings.Contains(uri, "=")) && !yield(withoutTrailer(uri)) {
				return
			}
			start = end
		}
	}
}

// endAt ends a URI at the first mark that no further parameter follows: the ";"
// of "&amp;" must not cut off a period, and a label may hold anything.
func endAt(uri, mark string) string {
	const maxMarks = 16
	at := strings.IndexByte(uri, '?')
	if at < 0 {
		return uri
	}
	for range maxMarks {
		distance := strings.Index(uri[at:], mark)
		if distance < 0 {
			break
		}
		if at += distance + len(mark); !continuesQuery(uri[at:]) {
			return uri[:at-len(mark)]
		}
	}
	return uri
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
	for _, mark := range []string{"\t", " # ", " // "} {
		uri = endAt(uri, mark)
	}
	return strings.TrimRight(uri, " \t,;")
}
