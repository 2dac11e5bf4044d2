// Package textfile turns a file, as editors, shells and spreadsheets save it,
// into clean text: UTF-8, with no byte-order mark and "\n" between lines.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// ErrNotText means that the bytes are binary data, or text that is damaged.
var ErrNotText = errors.New("not a text file")

const (
	byteOrderMark = "\uFEFF"
	// padding is what DOS tools (Ctrl-Z) and block-wise copies leave at a file's end.
	padding = "\x1a\x00"
)

// "\r\r\n" comes from writing CRLF text through a Windows text-mode stream.
var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode returns the text of a file. It reads UTF-8, UTF-16 and UTF-32, with or
// without a byte-order mark, and otherwise guesses a Windows code page (see
// [GuessedCodePage]). Spaces and blank lines are kept, and a stray NUL becomes
// U+FFFD. Errors never quote the content.
func Decode(raw []byte) (string, error) {
	text, err := toUTF8(raw)
	if err != nil {
		return "", err
	}
	text = strings.TrimRight(text, padding)
	if nuls := strings.Count(text, "\x00"); nuls > 0 && (nuls*100 > len(text) || !utf8.Valid(raw)) {
		return "", fmt.Errorf("%w: it holds binary data", ErrNotText)
	}
	return withoutMarks(strings.ReplaceAll(lineEnds.Replace(text), "\x00", "\uFFFD")), nil
}

// GuessedCodePage names the code page that Decode assumes for raw, or is "" for
// Unicode. A file does not say which it is in, so letters beyond ASCII may be wrong.
func GuessedCodePage(raw []byte) string {
	if _, wide := detectWide(raw); wide || utf8.Valid(raw) {
		return ""
	}
	return guessCodePage(raw).name
}

func toUTF8(raw []byte) (string, error) {
	if encoding, ok := detectWide(raw); ok {
		return encoding.decode(raw)
	}
	if utf8.Valid(raw) {
		return string(raw), nil
	}
	return fromMixedLines(raw), nil
}

// fromMixedLines decides line by line, because a line appended from a Windows
// shell must not garble the UTF-8 lines above it.
func fromMixedLines(raw []byte) string {
	page := guessCodePage(raw)
	text := make([]byte, 0, len(raw))
	for line := range bytes.Lines(raw) {
		if line = bytes.TrimPrefix(line, []byte(byteOrderMark)); mostlyUTF8(line) {
			text = repaired(text, line)
		} else {
			text = append(text, page.decode(line)...)
		}
	}
	return string(text)
}

// withoutMarks also drops the marks that joining several files leaves at the start of lines.
func withoutMarks(text string) string {
	if !strings.Contains(text, byteOrderMark) {
		return text
	}
	var clean strings.Builder
	clean.Grow(len(text))
	for line := range strings.Lines(text) {
		clean.WriteString(strings.TrimLeft(line, byteOrderMark))
	}
	return clean.String()
}
