package qr

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	_ "image/gif"  // registers the format
	_ "image/jpeg" // registers the format
	_ "image/png"  // registers the format

	_ "golang.org/x/image/bmp"  // registers the format
	_ "golang.org/x/image/webp" // registers the format
	"golang.org/x/sync/semaphore"
)

// MaxPixels is the largest image that is decoded.
const MaxPixels = 50_000_000

// Why an image gives no text.
var (
	ErrNotImage = errors.New("not a readable PNG, JPEG, GIF, BMP or WebP image")
	ErrTooLarge = errors.New("the image is over the limit of 50 megapixels")
	ErrNotFound = errors.New("the image holds no readable QR code")
)

const (
	// smallestCode is the side of a version 1 code, in modules.
	smallestCode = 21
	// leastCharge keeps even small images to four at a time: each costs a core.
	leastCharge = MaxPixels / 4
)

// pixelsInFlight makes all decodes together take no more memory than one largest image.
var pixelsInFlight = semaphore.NewWeighted(MaxPixels)

// IsImage reports whether raw has the header of an image that [Decode] takes.
func IsImage(raw []byte) bool {
	_, _, err := image.DecodeConfig(bytes.NewReader(raw))
	return err == nil
}

// Decode returns the exact text of the QR code in an image; of several, the
// topmost. It copes with dark mode, transparency and a cropped margin. The size
// is checked before any pixel is read. While other decodes hold the memory that
// it needs, it waits until ctx ends.
func Decode(ctx context.Context, raw []byte) (string, error) {
	texts, err := DecodeAll(ctx, raw)
	if err != nil {
		return "", err
	}
	return texts[0], nil
}

// DecodeAll is [Decode] for a sheet of codes. It gives each distinct text that
// it finds, top to bottom: at least one, or an error.
func DecodeAll(ctx context.Context, raw []byte) ([]string, error) {
	pixels, err := measure(raw)
	if err != nil {
		return nil, err
	}
	charge := max(pixels, leastCharge)
	if err := pixelsInFlight.Acquire(ctx, charge); err != nil {
		return nil, fmt.Errorf("waiting to decode an image: %w", err)
	}
	defer pixelsInFlight.Release(charge)

	picture, _, err := image.Decode(bytes.NewReader(raw))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNotImage, err)
	}
	for view := range views(picture) {
		if err := ctx.Err(); err != nil {
			return nil, fmt.Errorf("decoding an image: %w", err)
		}
		if texts := scan(view); len(texts) > 0 {
			return texts, nil
		}
	}
	return nil, ErrNotFound
}

func measure(raw []byte) (pixels int64, err error) {
	size, _, err := image.DecodeConfig(bytes.NewReader(raw))
	if err != nil {
		return 0, ErrNotImage
	}
	pixels = int64(size.Width) * int64(size.Height)
	if pixels > MaxPixels {
		return 0, fmt.Errorf("%w: it is %d by %d pixels", ErrTooLarge, size.Width, size.Height)
	}
	if min(size.Width, size.Height) < smallestCode {
		return 0, ErrNotFound
	}
	return pixels, nil
}
