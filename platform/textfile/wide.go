package textfile

import (
	"bytes"
	"fmt"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// wideEncoding is one byte order of UTF-16 or UTF-32.
type wideEncoding struct {
	name  string
	mark  string
	width int // bytes in a code unit
	low   int // index of a unit's least significant byte
	codec encoding.Encoding
}

// UTF-32 comes first: its little-endian mark starts with UTF-16's.
var wideEncodings = []wideEncoding{
	{"UTF-32", "\xff\xfe\x00\x00", 4, 0, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"UTF-32", "\x00\x00\xfe\xff", 4, 3, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"UTF-16", "\xff\xfe", 2, 0, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"UTF-16", "\xfe\xff", 2, 1, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// sampleSize is how many bytes are examined when there is no byte-order mark.
const sampleSize = 4096

func detectWide(raw []byte) (wideEncoding, bool) {
	for _, e := range wideEncodings {
		if bytes.HasPrefix(raw, []byte(e.mark)) {
			return e, true
		}
	}
	for _, e := range wideEncodings {
		if e.fits(raw[:min(len(raw), sampleSize)]) {
			return e, true
		}
	}
	return wideEncoding{}, false
}

// fits reports whether at least a third of the sample's units are ASCII
// characters, as the keys, URIs and punctuation of any file that is read here are.
func (e wideEncoding) fits(sample []byte) bool {
	units, ascii := len(sample)/e.width, 0
	for i := range units {
		unit := sample[i*e.width : (i+1)*e.width]
		if b := unit[e.low]; b > 0 && b < 0x80 && bytes.Count(unit, []byte{0}) == e.width-1 {
			ascii++
		}
	}
	return ascii > 0 && ascii*3 >= units
}

func (e wideEncoding) decode(raw []byte) (string, error) {
	if len(raw)%e.width != 0 {
		return "", fmt.Errorf("%w: it is %s that ends in mid-character; save it again as UTF-8", ErrNotText, e.name)
	}
	text, err := e.codec.NewDecoder().Bytes(raw)
	if err != nil {
		return "", fmt.Errorf("%w: it is damaged %s: %w", ErrNotText, e.name, err)
	}
	return string(text), nil
}
