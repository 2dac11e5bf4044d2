// Package qr draws QR codes as SVG and reads them from screenshots and photos.
package qr

import (
	"errors"
	"fmt"

	"github.com/makiuchi-d/gozxing/qrcode/decoder"
	"github.com/makiuchi-d/gozxing/qrcode/encoder"
)

// ErrTooLong means that the text does not fit the largest QR code.
var ErrTooLong = errors.New("the text is longer than the 2,953 bytes that a QR code holds")

const (
	// quietZone is the margin that the standard asks for, in modules.
	quietZone = 4
	// modulePixels sets the SVG's natural size.
	modulePixels = 6
)

// SVG draws text as a black-on-white QR code, margin included, so that it scans
// on a dark page too. The document holds shapes only, never the text itself.
func SVG(text string) ([]byte, error) {
	code, err := encoder.Encoder_encodeWithoutHint(text, decoder.ErrorCorrectionLevel_M)
	if err != nil {
		code, err = encoder.Encoder_encodeWithoutHint(text, decoder.ErrorCorrectionLevel_L)
	}
	if err != nil {
		return nil, ErrTooLong
	}
	rows := code.GetMatrix().GetArray()
	side := len(rows) + 2*quietZone
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[1]d" viewBox="0 0 %[2]d %[2]d" `+
		`shape-rendering="crispEdges"><rect width="%[2]d" height="%[2]d" fill="#fff"/><path fill="#000" d="`, side*modulePixels, side)
	for y, row := range rows {
		svg = appendRuns(svg, row, y)
	}
	return append(svg, `"/></svg>`...), nil
}

// appendRuns draws each run of dark modules as one rectangle.
func appendRuns(path []byte, row []int8, y int) []byte {
	for x := 0; x < len(row); x++ {
		start := x
		for x < len(row) && row[x] == 1 {
			x++
		}
		if x > start {
			path = fmt.Appendf(path, "M%d %dh%dv1h-%[3]dz", start+quietZone, y+quietZone, x-start)
		}
	}
	return path
}
