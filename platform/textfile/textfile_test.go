package textfile_test

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/twofold/twofold/platform/textfile"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	const want = "NAME=Zoë’s café €\n\n  KEY=abc \n"
	encodings := map[string]encoding.Encoding{
		"UTF-8":              unicode.UTF8,
		"UTF-8 with mark":    unicode.UTF8BOM,
		"UTF-16LE":           unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":           unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16LE with mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE with mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE":           utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
		"UTF-32LE with mark": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE with mark": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":       charmap.Windows1252,
	}
	for name, codec := range encodings {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			raw, err := codec.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", lineEnd)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := textfile.Decode(raw); err != nil || got != want {
				t.Errorf("%s, %q: got %q, %v", name, lineEnd, got, err)
			}
			if got := textfile.GuessedCodePage(raw); (got != "") != (name == "Windows-1252") {
				t.Errorf("%s: GuessedCodePage = %v", name, got)
			}
		}
	}
}

func TestTheCodePageIsGuessed(t *testing.T) {
	for codec, names := range map[encoding.Encoding][]string{
		charmap.Windows1252:   {"Zoë’s café", "Informações", "Säästöpankki", "“Größe” – 5 €"},
		charmap.Windows1251:   {"Почта России", "ВКонтакте", "Госуслуги", "Київстар"},
		japanese.ShiftJIS:     {"ソフトバンク", "みずほ銀行", "楽天市場"},
		korean.EUCKR:          {"네이버", "국민은행 계정"},
		simplifiedchinese.GBK: {"支付宝", "中国银行", "阿里云 账号"},
	} {
		for _, name := range names {
			want := `{"issuer":"` + name + `"}`
			raw, err := codec.NewEncoder().Bytes([]byte(want))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := textfile.Decode(raw); err != nil || got != want {
				t.Errorf("%s: got %s as %s, %v", name, got, textfile.GuessedCodePage(raw), err)
			}
		}
	}
}

func TestLeftoversOfOtherTools(t *testing.T) {
	for name, c := range map[string]struct{ raw, want string }{
		"empty":                    {"", ""},
		"only a mark":              {"\xff\xfe", ""},
		"joined files":             {"\uFEFF\uFEFFa\n\uFEFFb\n", "a\nb\n"},
		"end-of-file character":    {"a\r\n\x1a", "a\n"},
		"zero padding":             {"KEY=some-value\n\x00\x00\x00", "KEY=some-value\n"},
		"a code page line in UTF8": {"\uFEFF日本\ncaf\xe9\n", "日本\ncafé\n"},
		"a stray byte":             {"Zo\xeb Müller-Çélik", "Zoë Müller-Çélik"},
		"a stray NUL":              {strings.Repeat("a", 200) + "\x00b", strings.Repeat("a", 200) + "\uFFFDb"},
		"surrogate pair":           {"\xff\xfe\x3d\xd8\x11\xdd", "🔑"},
	} {
		if got, err := textfile.Decode([]byte(c.raw)); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestWhatIsNotTextIsRefused(t *testing.T) {
	for name, raw := range map[string]string{
		"an image":   "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR and so on, and so on",
		"cut UTF-16": "\xff\xfea\x00b",
	} {
		if _, err := textfile.Decode([]byte(raw)); !errors.Is(err, textfile.ErrNotText) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "\x00a\x00b", "caf\xe9", "\uFEFFa"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		text, err := textfile.Decode(raw)
		if err != nil {
			return
		}
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") || strings.HasPrefix(text, "\uFEFF") {
			t.Errorf("unclean text %q", text)
		}
	})
}
