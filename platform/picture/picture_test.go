package picture

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
)

// samples holds a small image of each raster format, by extension.
func samples(t testing.TB) map[string][]byte {
	t.Helper()
	square := image.NewRGBA(image.Rect(0, 0, 16, 16))
	var asPNG, asJPG, asGIF, asBMP bytes.Buffer
	asWebP, err := base64.StdEncoding.DecodeString("UklGRhoAAABXRUJQVlA4TA0AAAAvAAAAEAcQERGIiP4HAA==")
	err = errors.Join(err, png.Encode(&asPNG, square), jpeg.Encode(&asJPG, square, nil), gif.Encode(&asGIF, square, nil), bmp.Encode(&asBMP, square))
	if err != nil {
		t.Fatal(err)
	}
	return map[string][]byte{"png": asPNG.Bytes(), "jpg": asJPG.Bytes(), "gif": asGIF.Bytes(), "bmp": asBMP.Bytes(), "webp": asWebP}
}

func TestRastersAreJudgedByContent(t *testing.T) {
	for extension, data := range samples(t) {
		got, err := Read(bytes.NewReader(data))
		mime := "image/" + strings.Replace(extension, "jpg", "jpeg", 1)
		if err != nil || got.Extension != extension || got.MIME != mime || !bytes.Equal(got.Data, data) {
			t.Errorf("%s: got %s, %s, %v", extension, got.Extension, got.MIME, err)
		}
		if _, err := Clean(data[:len(data)-8]); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s cut short: got %v", extension, err)
		}
	}
}

func gifOfSize(t *testing.T, width, height uint16) []byte {
	t.Helper()
	data := samples(t)["gif"]
	binary.LittleEndian.PutUint16(data[6:], width)
	binary.LittleEndian.PutUint16(data[8:], height)
	return data
}

// copiesOfCopies draws ten to the power of levels circles.
func copiesOfCopies(levels int) string {
	var svg strings.Builder
	for level := range levels {
		fmt.Fprintf(&svg, `<g id="n%d">%s</g>`, level+1, strings.Repeat(fmt.Sprintf(`<use href="#%%6e%d"/>`, level), 10))
	}
	return `<svg><circle id="n0"/>` + svg.String() + "</svg>"
}

func TestLimitsAndRefusals(t *testing.T) {
	padded := func(size int) string { return "<svg/>" + strings.Repeat(" ", size-len("<svg/>")) }
	for name, c := range map[string]struct {
		data string
		want error
	}{
		"2 MiB":              {padded(MaxBytes), nil},
		"a byte more":        {padded(MaxBytes + 1), ErrTooLarge},
		"50 megapixels":      {string(gifOfSize(t, 10000, 5000)), nil},
		"a row more":         {string(gifOfSize(t, 10000, 5001)), ErrTooManyPixels},
		"empty":              {"", ErrUnsupported},
		"text":               {"see <svg/>", ErrUnsupported},
		"a page":             {"<html><svg/></html>", ErrUnsupported},
		"another namespace":  {`<svg xmlns="http://www.w3.org/1999/xhtml"/>`, ErrUnsupported},
		"a signature alone":  {"GIF89a", ErrDamaged},
		"an unclosed svg":    {"<svg><g></svg>", ErrDamaged},
		"a thousand copies":  {copiesOfCopies(3), nil},
		"a billion copies":   {copiesOfCopies(9), errTooManyCopies},
		"a copy of itself":   {`<svg id="a"><use href="#a"/></svg>`, nil},
		"endless nesting":    {"<svg>" + strings.Repeat("<g>", 5000), errTooDeep},
		"a swelling entity":  {`<!DOCTYPE svg [<!ENTITY a "` + strings.Repeat("a", 3000) + `">]><svg>` + strings.Repeat("&a;", 1000) + "</svg>", ErrTooLarge},
		"swelling by escape": {"<svg><text>" + strings.Repeat("'", MaxBytes/4) + "</text></svg>", ErrTooLarge},
	} {
		if _, err := Read(strings.NewReader(c.data)); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}
