package qr

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/image/bmp"
	xdraw "golang.org/x/image/draw"
)

const uri = "otpauth://totp/R%26D%3Aa%2Bb%40example.org?issuer=R%26D&secret=JBSWY3DPEHPK3PXP"

// render rasterises what SVG writes, so every test of decoding tests the drawing too.
func render(t testing.TB, text string, scale int, ink, paper color.Color) *image.NRGBA {
	t.Helper()
	raw, err := SVG(text)
	if err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Rect struct {
			Width int `xml:"width,attr"`
		} `xml:"rect"`
		Path struct {
			D string `xml:"d,attr"`
		} `xml:"path"`
	}
	if err := xml.Unmarshal(raw, &svg); err != nil {
		t.Fatal(err)
	}
	picture := canvas(svg.Rect.Width*scale, svg.Rect.Width*scale, paper)
	for run := range strings.SplitSeq(strings.TrimSuffix(svg.Path.D, "z"), "z") {
		var x, y, width, back int
		if _, err := fmt.Sscanf(run, "M%d %dh%dv1h-%d", &x, &y, &width, &back); err != nil || back != width {
			t.Fatalf("run %q: %v", run, err)
		}
		draw.Draw(picture, image.Rect(x*scale, y*scale, (x+width)*scale, (y+1)*scale), image.NewUniform(ink), image.Point{}, draw.Src)
	}
	return picture
}

func canvas(width, height int, paper color.Color) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	draw.Draw(picture, picture.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
	return picture
}

func paste(onto *image.NRGBA, picture image.Image, x, y int) *image.NRGBA {
	draw.Draw(onto, picture.Bounds().Add(image.Pt(x, y)), picture, image.Point{}, draw.Src)
	return onto
}

func saved(t testing.TB, picture image.Image, encode func(io.Writer, image.Image) error) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestTheTextComesBackExactly(t *testing.T) {
	for _, text := range []string{uri, " 100%+a b\n", "Zoë 日本 🔑", "12345", strings.Repeat("long text ", 290)} {
		got, err := Decode(t.Context(), saved(t, render(t, text, 3, color.Black, color.White), png.Encode))
		if err != nil || got != text {
			t.Errorf("%.40q: got %.40q, %v", text, got, err)
		}
	}
}

func TestTextThatCannotFitIsRefused(t *testing.T) {
	if _, err := SVG(strings.Repeat("a", 2954)); !errors.Is(err, ErrTooLong) {
		t.Errorf("got %v", err)
	}
}

func TestImagesAsPeopleHaveThem(t *testing.T) {
	plain, night := render(t, uri, 4, color.Black, color.White), color.Gray{Y: 0x20}
	shrunk := canvas(113, 113, color.White)
	xdraw.BiLinear.Scale(shrunk, shrunk.Rect, plain, plain.Rect, draw.Src, nil)
	webp, err := os.ReadFile("testdata/code.webp")
	if err != nil {
		t.Fatal(err)
	}
	for name, file := range map[string][]byte{
		"JPEG":                  saved(t, plain, func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, &jpeg.Options{Quality: 30}) }),
		"GIF":                   saved(t, plain, func(w io.Writer, m image.Image) error { return gif.Encode(w, m, nil) }),
		"BMP":                   saved(t, plain, bmp.Encode),
		"WebP":                  webp,
		"dark mode":             saved(t, render(t, uri, 4, color.Gray{Y: 0xe0}, night), png.Encode),
		"black on transparent":  saved(t, render(t, uri, 4, color.Black, color.Transparent), png.Encode),
		"white on transparent":  saved(t, render(t, uri, 4, color.White, color.Transparent), png.Encode),
		"one pixel a module":    saved(t, render(t, uri, 1, color.Black, color.White), png.Encode),
		"shrunk":                saved(t, shrunk, png.Encode),
		"cropped to the edge":   saved(t, plain.SubImage(plain.Rect.Inset(4*quietZone)), png.Encode),
		"a dark phone's screen": saved(t, paste(canvas(1080, 2400, night), plain, 300, 1500), bmp.Encode),
	} {
		if got, err := Decode(t.Context(), file); err != nil || got != uri || !IsImage(file) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestASheetGivesEveryCodeInReadingOrder(t *testing.T) {
	sheet := canvas(800, 800, color.White)
	var want []string
	for i := range 12 {
		want = append(want, fmt.Sprintf("%s&counter=%02d", uri, i))
		paste(sheet, render(t, want[i], 4, color.Black, color.White), i%4*200, i/4*220)
	}
	if got, err := DecodeAll(t.Context(), saved(t, sheet, png.Encode)); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWhatHoldsNoCodeSaysWhy(t *testing.T) {
	code := render(t, uri, 2, color.Black, color.White)
	tiled := canvas(900, 900, color.White)
	for i := range 50 * 50 {
		draw.Draw(tiled, image.Rect(0, 0, 16, 16).Add(image.Pt(i%50*18, i/50*18)), code, image.Pt(6, 6), draw.Src)
	}
	// Only a header: were pixels read first, this would be a damaged image.
	huge := append(binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16([]byte("GIF89a"), 10000), 5001), 0, 0, 0)
	for name, c := range map[string]struct {
		file []byte
		want error
	}{
		"an SVG":              {[]byte("<svg/>"), ErrNotImage},
		"a cut file":          {saved(t, code, png.Encode)[:100], ErrNotImage},
		"a blank image":       {saved(t, canvas(100, 100, color.White), png.Encode), ErrNotFound},
		"nothing but corners": {saved(t, tiled, png.Encode), ErrNotFound},
		"over the limit":      {huge, ErrTooLarge},
	} {
		if _, err := Decode(t.Context(), c.file); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestADecodeWaitsForMemoryUntilItsContextEnds(t *testing.T) {
	file := saved(t, render(t, uri, 2, color.Black, color.White), png.Encode)
	if !pixelsInFlight.TryAcquire(MaxPixels) {
		t.Fatal("an earlier decode kept its memory")
	}
	defer pixelsInFlight.Release(MaxPixels)
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		if _, err := Decode(ctx, file); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v", err)
		}
	})
}

func FuzzDecode(f *testing.F) {
	code := render(f, "ada", 2, color.Black, color.White)
	f.Add(saved(f, code, png.Encode))
	f.Add(saved(f, code, bmp.Encode))
	f.Fuzz(func(t *testing.T, file []byte) {
		_, err := Decode(t.Context(), file)
		if err != nil && !errors.Is(err, ErrNotImage) && !errors.Is(err, ErrNotFound) && !errors.Is(err, ErrTooLarge) {
			t.Errorf("an error of no known kind: %v", err)
		}
	})
}
