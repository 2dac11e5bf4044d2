package picture

import (
	"bytes"
	"encoding/xml"
	"maps"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

var (
	xmlDeclaration    = regexp.MustCompile(`^\s*<\?xml\s[^>]*\?>`)
	declaredEncoding  = regexp.MustCompile(`encoding\s*=\s*["']([\w-]+)`)
	entityDeclaration = regexp.MustCompile(`<!ENTITY\s+([^\s&;<>"%]+)\s+(?:"([^"<&]*)"|'([^'<&]*)')?`)
	entityReference   = regexp.MustCompile(`&[^\s&;<>"%]+;`)
)

// newDecoder reads XML as editors save it: in any common encoding, with or
// without a byte order mark or a DOCTYPE.
func newDecoder(data []byte) (*xml.Decoder, error) {
	text, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil {
		return nil, ErrUnsupported
	}
	// encoding/xml would refuse a declaration of UTF-16 or of version 1.1.
	text = bytes.TrimSpace(text[len(xmlDeclaration.Find(text)):])
	if !bytes.HasPrefix(text, []byte("<")) {
		return nil, ErrUnsupported
	}
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.Entity, err = entities(string(text))
	return decoder, err
}

func encodingOf(data []byte) encoding.Encoding {
	switch start := string(data[:min(2, len(data))]); {
	case start == "\xff\xfe", start == "<\x00":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case start == "\xfe\xff", start == "\x00<":
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case start == "\xef\xbb", utf8.Valid(data):
		return unicode.UTF8BOM
	}
	if match := declaredEncoding.FindSubmatch(xmlDeclaration.Find(data)); match != nil {
		if declared, err := htmlindex.Get(string(match[1])); err == nil {
			return declared
		}
	}
	return charmap.Windows1252
}

// entities gives each entity its text. Illustrator keeps namespaces and styles
// in them, so plain text is substituted, once. An entity that is external or
// holds markup or another entity becomes empty.
func entities(text string) (map[string]string, error) {
	known := maps.Clone(xml.HTMLEntity)
	if !strings.Contains(text, "<!ENTITY") {
		return known, nil
	}
	for _, match := range entityDeclaration.FindAllStringSubmatch(text, -1) {
		known[match[1]] = match[2] + match[3]
	}
	expanded := 0
	for _, reference := range entityReference.FindAllString(text, -1) {
		if expanded += len(known[reference[1:len(reference)-1]]); expanded > MaxBytes {
			return nil, ErrTooLarge
		}
	}
	return known, nil
}
