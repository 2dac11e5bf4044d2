package qr

import (
	"image"
	"image/color"
	"image/draw"
	"iter"

	xdraw "golang.org/x/image/draw"
)

const (
	// Photos read best when reduced to this area, which also averages out their noise.
	comfortablePixels = 4_000_000
	// Below this area an image is also tried enlarged, for modules of a pixel or two.
	smallPixels = 1_500_000
	// smallestView is the side below which an image is not reduced further.
	smallestView = 200
	// margin is the blank border added to every view, in pixels.
	margin = 16
)

// views yields grey renderings of a picture, likeliest first: on a white and
// then a black background, at several sizes, dark on light and light on dark.
func views(picture image.Image) iter.Seq[*image.Gray] {
	return func(yield func(*image.Gray) bool) {
		backgrounds := []color.Gray{{Y: 0xff}, {Y: 0}}
		if known, ok := picture.(interface{ Opaque() bool }); ok && known.Opaque() {
			backgrounds = backgrounds[:1]
		}
		for _, background := range backgrounds {
			for sized := range sizes(flatten(picture, background)) {
				if !yield(framed(sized, false)) || !yield(framed(sized, true)) {
					return
				}
			}
		}
	}
}

// flatten goes through RGBA a row at a time, because image/draw is fast only into that type.
func flatten(picture image.Image, background color.Gray) *image.Gray {
	bounds := picture.Bounds()
	grey := image.NewGray(image.Rect(0, 0, bounds.Dx(), bounds.Dy()))
	row := image.NewRGBA(image.Rect(0, 0, bounds.Dx(), 1))
	for y := range bounds.Dy() {
		draw.Draw(row, row.Rect, picture, bounds.Min.Add(image.Pt(0, y)), draw.Src)
		for x := range bounds.Dx() {
			p := row.Pix[4*x : 4*x+4] // premultiplied
			luma := (77*int(p[0]) + 150*int(p[1]) + 29*int(p[2])) >> 8
			grey.Pix[y*grey.Stride+x] = byte(min(luma+int(background.Y)*(0xff-int(p[3]))/0xff, 0xff) & 0xff)
		}
	}
	return grey
}

func sizes(full *image.Gray) iter.Seq[*image.Gray] {
	return func(yield func(*image.Gray) bool) {
		for _, level := range reductions(full) {
			if !yield(level) {
				return
			}
		}
		if len(full.Pix) <= smallPixels && yield(enlarged(full, 2)) {
			yield(enlarged(full, 3))
		}
	}
}

// reductions halves an image repeatedly, and puts the sizes that are slow to scan last.
func reductions(full *image.Gray) []*image.Gray {
	var comfortable, large []*image.Gray
	for level := full; ; level = halved(level) {
		if len(level.Pix) <= comfortablePixels {
			comfortable = append(comfortable, level)
		} else {
			large = append([]*image.Gray{level}, large...)
		}
		if min(level.Rect.Dx(), level.Rect.Dy()) < 2*smallestView {
			return append(comfortable, large...)
		}
	}
}

func halved(source *image.Gray) *image.Gray {
	half := image.NewGray(image.Rect(0, 0, source.Rect.Dx()/2, source.Rect.Dy()/2))
	for y := range half.Rect.Dy() {
		upper, lower := source.Pix[2*y*source.Stride:], source.Pix[(2*y+1)*source.Stride:]
		for x := range half.Rect.Dx() {
			sum := int(upper[2*x]) + int(upper[2*x+1]) + int(lower[2*x]) + int(lower[2*x+1])
			half.Pix[y*half.Stride+x] = byte(sum / 4 & 0xff)
		}
	}
	return half
}

func enlarged(source *image.Gray, factor int) *image.Gray {
	big := image.NewRGBA(image.Rectangle{Max: source.Rect.Max.Mul(factor)})
	xdraw.ApproxBiLinear.Scale(big, big.Rect, source, source.Rect, draw.Src, nil)
	return flatten(big, color.Gray{})
}

// framed restores the quiet zone that a tight crop cuts off.
func framed(source *image.Gray, invert bool) *image.Gray {
	width, height := source.Rect.Dx(), source.Rect.Dy()
	view := image.NewGray(image.Rect(0, 0, width+2*margin, height+2*margin))
	for i := range view.Pix {
		view.Pix[i] = 0xff
	}
	for y := range height {
		row := view.Pix[view.PixOffset(margin, y+margin):][:width]
		copy(row, source.Pix[y*source.Stride:])
		if invert {
			for x := range row {
				row[x] = ^row[x]
			}
		}
	}
	return view
}
