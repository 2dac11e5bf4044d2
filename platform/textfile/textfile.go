// Package textfile turns a file, as editors, shells and spreadsheets save it,
// into clean text: UTF-8, with no byte-order mark and "\n" between lines.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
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
// without a byte-order mark, and takes any line that is not UTF-8 for
// Windows-1252. Spaces and blank lines are kept. Errors never quote the content.
func Decode(raw []byte) (string, error) {
	text, err := toUTF8(raw)
	if err != nil {
		return "", err
	}
	text = strings.TrimRight(text, padding)
	if strings.Contains(text, "\x00") {
		return "", fmt.Errorf("%w: it holds binary data", ErrNotText)
	}
	return withoutMarks(lineEnds.Replace(text)), nil
}

// GuessesCodePage reports whether Decode must assume Windows-1252 for raw. A
// file does not say which code page it is in, so letters beyond ASCII may be wrong.
func GuessesCodePage(raw []byte) bool {
	_, wide := detectWide(raw)
	return !wide && !utf8.Valid(raw)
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
	var text strings.Builder
	text.Grow(len(raw))
	for line := range bytes.Lines(raw) {
		line = bytes.TrimPrefix(line, []byte(byteOrderMark))
		if utf8.Valid(line) {
			text.Write(line)
			continue
		}
		for _, b := range line {
			text.WriteRune(charmap.Windows1252.DecodeByte(b))
		}
	}
	return text.String()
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
