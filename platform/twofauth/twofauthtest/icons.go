package twofauthtest

import (
	"bytes"
	"image"
	"image/png"
	"testing"

	"github.com/twofold/twofold/platform/twofauth"
)

const (
	pngIcon = "Ab3dEf6hIj9lMn2pQr5tUv8xYz1bCd4fGh7jKl0n.png"
	svgIcon = "Zy8xWv5uTs2qPo9mLk6iHg3eDc0aBz7yXw4vUt1s.svg"
)

func icons(t testing.TB) []twofauth.Icon {
	var square bytes.Buffer
	check(t, png.Encode(&square, image.NewGray(image.Rect(0, 0, 16, 16))))
	return []twofauth.Icon{
		{Name: pngIcon, Content: square.Bytes()},
		{Name: svgIcon, Content: []byte(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>`)},
	}
}
