package picture

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const opening = `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink">`

func wantCleaned(t *testing.T, document, content string) {
	t.Helper()
	got, err := Clean([]byte(document))
	if want := opening + content + "</svg>"; err != nil || string(got.Data) != want || got.MIME != "image/svg+xml" {
		t.Errorf("%s\n got %s, %v\nwant %s", document, got.Data, err, want)
	}
}

var drawings = []string{
	`<linearGradient id="a" gradientTransform="rotate(45)scale(2)"><stop offset="0" stop-color="rgb(1, 2, 3)"/></linearGradient><path d="M0 0h9z" fill="url(#a)"/>`,
	`<clipPath id="c"><circle r="4"/></clipPath><use href="#x" clip-path="url(&#39;#c&#39;)"/><use xlink:href="#x"/>`,
	`<style>.a,g&gt;.b:not(.c){fill:url(#a);opacity:.5}@media (prefers-color-scheme:dark){.a{fill:#fff}}</style>`,
	`<filter id="f"><feGaussianBlur stdDeviation="2"/></filter><g style="filter:url(#f);fill:color(display-p3 1 0 0)"/>`,
	`<text xml:space="preserve" font-family="&#39;Open Sans&#39;">A &amp; <tspan>&lt;B&gt;</tspan></text>`,
}

func TestDrawingsSurviveUnchanged(t *testing.T) {
	for _, drawing := range drawings {
		wantCleaned(t, opening+drawing+"</svg>", drawing)
	}
}

var hostile = map[string]string{
	`<script>alert(1)</script><g onload="alert(1)" ONCLICK="x"/>`:                                        `<g/>`,
	`<h:script xmlns:h="http://www.w3.org/1999/xhtml">x</h:script><h:style xmlns:h="x"/><g/>`:            `<g/>`,
	`<foreignObject><g/><iframe src="x"/></foreignObject><g/>`:                                           `<g/>`,
	`<a href="javascript:alert(1)"><path/></a><text><a xlink:href="//example.org">x</a></text>`:          `<g><path/></g><text><tspan>x</tspan></text>`,
	`<use href="https://example.org/a.svg#x"/><use xlink:href=" java&#9;script:x"/>`:                     `<use/><use/>`,
	`<image href="//example.org/a.png"/><image href="data:image/png;base64,PHN2Zy8+"/>`:                  `<image/><image/>`,
	`<g xml:base="//example.org"><set attributeName="href" to="javascript:x"/><animate/></g>`:            `<g/>`,
	`<g fill="URL( //example.org/a )" mask="u\72l(a)" filter="url(#a) url(b)" stroke="red"/>`:            `<g stroke="red"/>`,
	`<g style="fill:red;mask:image-set('a' 1x);cursor:url(a);x:expression(1);y:u\72l(a)"/>`:              `<g style="fill:red"/>`,
	`<style>@import url(a;b);@import "b";@font-face{src:url(a);font-family:x}.a{fill:red}</style>`:       `<style>.a{fill:red}</style>`,
	`<style>@im<!-- -->port "a";.a{fill:ur<![CDATA[l(a)]]>;stroke:red}<g/>@\69mport "a";</style>`:        `<style>.a{stroke:red}</style>`,
	`<style>@media all{@import "a";.a{fill:url(a)}.b{/* } */fill:red}}</style>`:                          `<style>@media all{.b{fill:red}}</style>`,
	`<title><![CDATA[</title><script>]]><g/></title><?xml-stylesheet href="a"?><!-- <script> -->`:        `<title>&lt;/title&gt;&lt;script&gt;</title>`,
	`<metadata><g/></metadata><g xmlns:e="editor" e:fill="x" fill="red" fill="blue"/><e:g xmlns:e="e"/>`: `<g fill="red"/>`,
}

func TestWhatRunsOrLoadsIsRemoved(t *testing.T) {
	for content, want := range hostile {
		wantCleaned(t, opening+content+"</svg>", want)
	}
}

func TestEmbeddedRastersStayWithinThePixelLimit(t *testing.T) {
	embed := func(mime string, data []byte) string {
		return `<image href="data:` + mime + `;base64,` + base64.StdEncoding.EncodeToString(data) + `"/>`
	}
	small := samples(t)["png"]
	wantCleaned(t, opening+embed("img/png", small)+embed("image/gif", gifOfSize(t, 9000, 9000))+"</svg>", embed("image/png", small)+"<image/>")
}

const withEntities = `<?xml version="1.1"?>
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
	<!ENTITY ns_svg "http://www.w3.org/2000/svg"> <!ENTITY st0 'fill:red;'>
	<!ENTITY file SYSTEM "svg_test.go"> <!ENTITY nested "&st0;&st0;"> <!ENTITY markup "<script/>">
]>
<svg xmlns="&ns_svg;"><text style="&st0;">&file;&nested;&markup;&copy;</text></svg>`

func TestOnlyPlainEntitiesAreSubstituted(t *testing.T) {
	wantCleaned(t, withEntities, `<text style="fill:red">©</text>`)
}

func TestEncodingsThatEditorsSave(t *testing.T) {
	for name, saved := range map[string]encoding.Encoding{
		"UTF-8":       unicode.UTF8BOM,
		"UTF-16":      unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"utf-16":      unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE":    unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"ISO-8859-15": charmap.ISO8859_15,
	} {
		document, err := saved.NewEncoder().String(`<?xml version="1.0" encoding="` + name + `"?>` + "\r\n<svg><text>é€</text></svg>")
		if err != nil {
			t.Fatal(err)
		}
		wantCleaned(t, document, "<text>é€</text>")
	}
}

func FuzzClean(f *testing.F) {
	f.Add([]byte(withEntities))
	for _, drawing := range drawings {
		f.Add([]byte(opening + drawing + "</svg>"))
	}
	for content := range hostile {
		f.Add([]byte(opening + content + "</svg>"))
	}
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		once, err := Clean(data)
		if err != nil {
			return
		}
		if twice, err := Clean(once.Data); err != nil || !bytes.Equal(once.Data, twice.Data) {
			t.Fatalf("not idempotent: %v\n%s\n%s", err, once.Data, twice.Data)
		}
		if once.Extension == "svg" {
			wantInert(t, once.Data)
		}
	})
}

func FuzzStyleSheet(f *testing.F) {
	f.Add(`@import "a";@media (x){.a[b="c"]{fill:url(#a);/* */mask:url( 'b' )}}`)
	f.Fuzz(func(t *testing.T, css string) {
		once := cleanStyleSheet(css)
		if twice := cleanStyleSheet(once); once != twice || loadingCSS.MatchString(once) {
			t.Fatalf("%q became %q, then %q", css, once, twice)
		}
	})
}

// These deny-lists are a second opinion, independent of the allow-lists.
var (
	activeElement = regexp.MustCompile(`(?i)^(script|foreignObject|iframe|a|set|animate.*)$`)
	loadingCSS    = regexp.MustCompile(`(?i)\\|@import|url\(\s*["']?[^#"'\s]`)
	localLink     = regexp.MustCompile(`^(#|data:image/(png|jpeg|gif|bmp|webp);)`)
)

func wantInert(t *testing.T, svg []byte) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			t.Fatalf("%v in %s", err, svg)
		}
		start, _ := token.(xml.StartElement)
		active := activeElement.MatchString(start.Name.Local)
		for _, attribute := range start.Attr {
			name := strings.ToLower(attribute.Name.Local)
			active = active || strings.HasPrefix(name, "on") ||
				name == "href" && !localLink.MatchString(attribute.Value) ||
				(name == "style" || name == "fill") && loadingCSS.MatchString(attribute.Value)
		}
		if active {
			t.Fatalf("%v is active in %s", start, svg)
		}
	}
}
