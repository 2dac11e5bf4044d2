package qr

import (
	"cmp"
	"image"
	"slices"

	"github.com/makiuchi-d/gozxing"
	multidetector "github.com/makiuchi-d/gozxing/multi/qrcode/detector"
	"github.com/makiuchi-d/gozxing/qrcode"
	"github.com/makiuchi-d/gozxing/qrcode/decoder"
	"github.com/makiuchi-d/gozxing/qrcode/detector"
)

const (
	// The library weighs every three candidate corners against each other, so an
	// image tiled with corners would keep it busy for hours.
	maxCorners = 300
	// maxPlacements bounds the sets of three corners that are read as a code.
	maxPlacements = 1000
)

type hints = map[gozxing.DecodeHintType]any

// scan returns the texts in one view.
func scan(view *image.Gray) (texts []string) {
	// A panic is the only way out of the library's search (see cornerLimit), and
	// an upload must not be able to cause one that reaches the caller.
	defer func() {
		if recover() != nil {
			texts = nil
		}
	}()
	width, height := view.Rect.Dx(), view.Rect.Dy()
	source, err := gozxing.NewPlanarYUVLuminanceSource(view.Pix, width, height, 0, 0, width, height, false)
	if err != nil {
		return nil
	}
	bitmap, err := gozxing.NewBinaryBitmap(gozxing.NewHybridBinarizer(source))
	if err != nil {
		return nil
	}
	if texts = scanSeveral(bitmap); len(texts) > 0 {
		return texts
	}
	return scanOne(bitmap)
}

func scanSeveral(bitmap *gozxing.BinaryBitmap) []string {
	matrix, err := bitmap.GetBlackMatrix()
	if err != nil {
		return nil
	}
	placements, err := multidetector.NewMultiFinderPatternFinder(matrix, cornerLimit()).FindMulti(hints{gozxing.DecodeHintType_TRY_HARDER: true})
	if err != nil {
		return nil
	}
	// On a sheet, corners of neighbouring codes line up too, but further apart than one code's own.
	slices.SortStableFunc(placements, func(a, b *detector.FinderPatternInfo) int { return cmp.Compare(span(a), span(b)) })
	placements = placements[:min(len(placements), maxPlacements)]
	slices.SortStableFunc(placements, readingOrder)

	var texts []string
	for _, placement := range placements {
		found, err := detector.NewDetector(matrix).ProcessFinderPatternInfo(placement)
		if err != nil {
			continue
		}
		if code, err := decoder.NewDecoder().Decode(found.GetBits(), nil); err == nil && !slices.Contains(texts, code.GetText()) {
			texts = append(texts, code.GetText())
		}
	}
	return texts
}

// scanOne is more forgiving of perspective, and last tries the view as one undistorted code.
func scanOne(bitmap *gozxing.BinaryBitmap) []string {
	for _, mode := range []gozxing.DecodeHintType{gozxing.DecodeHintType_TRY_HARDER, gozxing.DecodeHintType_PURE_BARCODE} {
		code, err := qrcode.NewQRCodeReader().Decode(bitmap, hints{mode: true, gozxing.DecodeHintType_NEED_RESULT_POINT_CALLBACK: cornerLimit()})
		if err == nil {
			return []string{code.GetText()}
		}
	}
	return nil
}

func cornerLimit() gozxing.ResultPointCallback {
	corners := 0
	return func(gozxing.ResultPoint) {
		if corners++; corners > maxCorners {
			panic("too many corners")
		}
	}
}

func span(p *detector.FinderPatternInfo) float64 {
	return gozxing.ResultPoint_Distance(p.GetTopLeft(), p.GetTopRight())
}

func readingOrder(a, b *detector.FinderPatternInfo) int {
	return cmp.Or(cmp.Compare(a.GetTopLeft().GetY(), b.GetTopLeft().GetY()), cmp.Compare(a.GetTopLeft().GetX(), b.GetTopLeft().GetX()))
}
