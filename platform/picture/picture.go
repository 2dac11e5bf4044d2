// Package picture judges an icon by its content, never by its name, and makes
// it safe to serve.
package picture

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

// The limits on an icon. Both are checked before any pixel is decoded.
const (
	MaxBytes  = 2 << 20
	MaxPixels = 50_000_000
)

// The reasons to refuse an icon. Their words suit the person who sent it and
// quote nothing from the file.
var (
	ErrTooLarge      = errors.New("the image is larger than 2 MiB")
	ErrTooManyPixels = errors.New("the image has more than 50 megapixels")
	ErrUnsupported   = errors.New("the file is not a png, jpg, gif, bmp, webp or svg image")
	ErrDamaged       = errors.New("the image is damaged")
)

// Picture is an icon that passed [Clean].
type Picture struct {
	Data []byte
	// Extension is png, jpg, gif, bmp, webp or svg.
	Extension string
	MIME      string
}

// Clean judges data. A raster image comes back as it is, sharing data's
// memory. An SVG is rewritten as UTF-8 from an allow-list, so that it can run
// nothing and load nothing. Cleaning a result again changes nothing.
func Clean(data []byte) (Picture, error) {
	if len(data) > MaxBytes {
		return Picture{}, ErrTooLarge
	}
	var err error
	extension := "svg"
	if format, ok := rasterFormat(data); ok {
		extension, err = format.extension, format.check(data)
	} else {
		data, err = cleanSVG(data)
	}
	if err != nil {
		return Picture{}, err
	}
	return Picture{Data: data, Extension: extension, MIME: MIME(extension)}, nil
}

// Read is [Clean] for a stream, of which it reads no more than the limit needs.
func Read(r io.Reader) (Picture, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return Picture{}, fmt.Errorf("read the image: %w", err)
	}
	return Clean(data)
}

// MIME returns the media type for an extension, with or without its dot and in
// any case, or "" if icons cannot have that extension.
func MIME(extension string) string {
	switch extension = strings.ToLower(strings.TrimPrefix(extension, ".")); extension {
	case "png", "gif", "bmp", "webp":
		return "image/" + extension
	case "jpg", "jpeg":
		return "image/jpeg"
	case "svg":
		return "image/svg+xml"
	}
	return ""
}
