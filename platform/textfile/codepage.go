package textfile

import (
	"bytes"
	"regexp"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

type codePage struct {
	name  string
	codec encoding.Encoding
}

var (
	western  = codePage{"Windows-1252", charmap.Windows1252}
	cyrillic = codePage{"Windows-1251", charmap.Windows1251}
	shiftJIS = codePage{"Shift JIS", japanese.ShiftJIS}
	hangul   = codePage{"Windows-949", korean.EUCKR}
	gbk      = codePage{"GBK", simplifiedchinese.GBK}
)

// evidenceSize bounds the bytes from which a code page is guessed.
const evidenceSize = 256 << 10

// guessCodePage judges by the lines that are not UTF-8. All the candidates agree
// on ASCII, so a wrong guess garbles names but no key or secret.
func guessCodePage(raw []byte) codePage {
	var evidence []byte
	for line := range bytes.Lines(raw) {
		if len(evidence) < evidenceSize && !mostlyUTF8(line) {
			evidence = append(evidence, line[:min(len(line), evidenceSize)]...)
		}
	}
	switch {
	case looksJapanese(evidence):
		return shiftJIS
	case !hasWholeWords(evidence):
		return western
	case cyrillic.share(evidence, isCyrillic) > 0.9 && hasCaseOfWords(evidence):
		return cyrillic
	case hangul.share(evidence, isHangul) > 0.9:
		return hangul
	case gbk.share(evidence, isHan) > 0.7:
		return gbk
	}
	return western
}

// One kanji proves nothing: a Western "’s" reads as one.
var kanjiWord = regexp.MustCompile(`\p{Han}{2}`)

func looksJapanese(raw []byte) bool {
	if shiftJIS.share(raw, isInvalid) > 0 {
		return false
	}
	return shiftJIS.share(raw, isKana) > 0.25 || startsLow(raw) && kanjiWord.Match(shiftJIS.decode(raw))
}

func isKana(r rune) bool     { return r >= 'ぁ' && r <= 'ー' }
func isInvalid(r rune) bool  { return r == utf8.RuneError }
func isCyrillic(r rune) bool { return unicode.Is(unicode.Cyrillic, r) || unicode.IsPunct(r) }
func isHangul(r rune) bool   { return unicode.Is(unicode.Hangul, r) }
func isHan(r rune) bool      { return unicode.Is(unicode.Han, r) }

func (c codePage) decode(raw []byte) []byte {
	text, _ := c.codec.NewDecoder().Bytes(raw) // invalid bytes become U+FFFD
	return text
}

// share is the fraction of the characters beyond ASCII that match.
func (c codePage) share(raw []byte, matches func(rune) bool) float64 {
	var all, matching float64
	for _, r := range string(c.decode(raw)) {
		if r >= utf8.RuneSelf {
			all++
			if matches(r) {
				matching++
			}
		}
	}
	return matching / max(all, 1)
}

// hasWholeWords reports whether most high bytes stand in runs of three or more.
// Accented Latin letters stand among plain ones.
func hasWholeWords(raw []byte) bool {
	var high, inRuns, run int
	for _, b := range append(raw, ' ') {
		if b >= utf8.RuneSelf {
			high, run = high+1, run+1
			continue
		}
		if run >= 3 {
			inRuns += run
		}
		run = 0
	}
	return inRuns*2 > high
}

// hasCaseOfWords tells Cyrillic from double-byte text, which, read as Cyrillic,
// has capitals and punctuation in mid-word.
func hasCaseOfWords(raw []byte) bool {
	var letters, odd int
	previous := ' '
	for _, r := range string(cyrillic.decode(raw)) {
		if r >= utf8.RuneSelf {
			letters++
			if previous >= utf8.RuneSelf && (unicode.IsLower(previous) && unicode.IsUpper(r) || !unicode.IsLetter(r)) {
				odd++
			}
		}
		previous = r
	}
	return odd*10 < letters
}

// startsLow reports whether most runs of high bytes start below 0xA0, as Shift
// JIS's kanji do and everyday Korean and Chinese characters do not.
func startsLow(raw []byte) bool {
	balance := 0
	for i, b := range raw {
		if b < utf8.RuneSelf || i > 0 && raw[i-1] >= utf8.RuneSelf {
			continue
		}
		if b < 0xa0 {
			balance++
		} else {
			balance--
		}
	}
	return balance > 0
}

// mostlyUTF8 reports whether a line is UTF-8 but for a stray byte or two.
func mostlyUTF8(line []byte) bool {
	var good, bad int
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if size > 1 {
			good++
		} else if r == utf8.RuneError {
			bad++
		}
		line = line[size:]
	}
	return bad*3 <= good
}

// repaired reads each stray byte of a UTF-8 line as Windows-1252.
func repaired(text, line []byte) []byte {
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(line[0])
		}
		text, line = utf8.AppendRune(text, r), line[size:]
	}
	return text
}
