package picture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"net/http"

	"golang.org/x/image/bmp"
	"golang.org/x/image/webp"
)

// maxDecodedPixels bounds the memory spent on proving an image whole. A larger
// one is judged by its header alone.
const maxDecodedPixels = 2048 * 2048

type raster struct {
	extension string
	header    func(io.Reader) (image.Config, error)
	whole     func([]byte) error
}

var rasters = map[string]raster{
	"image/png":  {"png", png.DecodeConfig, decodes(png.Decode)},
	"image/jpeg": {"jpg", jpeg.DecodeConfig, decodes(jpeg.Decode)},
	"image/gif":  {"gif", gif.DecodeConfig, decodes(gif.Decode)},
	"image/bmp":  {"bmp", bmp.DecodeConfig, decodes(bmp.Decode)},
	"image/webp": {"webp", webp.DecodeConfig, fillsContainer},
}

func rasterFormat(data []byte) (raster, bool) {
	format, ok := rasters[http.DetectContentType(data)]
	return format, ok
}

func (r raster) check(data []byte) error {
	size, err := r.size(data)
	if err != nil {
		return err
	}
	if size <= maxDecodedPixels && r.whole(data) != nil {
		return fmt.Errorf("%w: the %s data is incomplete or corrupt", ErrDamaged, r.extension)
	}
	return nil
}

// size reads the number of pixels from the header.
func (r raster) size(data []byte) (int64, error) {
	header, err := r.header(bytes.NewReader(data))
	if err != nil || header.Width <= 0 || header.Height <= 0 {
		return 0, fmt.Errorf("%w: the %s header is corrupt or of an unsupported kind", ErrDamaged, r.extension)
	}
	pixels := int64(header.Width) * int64(header.Height)
	if pixels > MaxPixels {
		return 0, fmt.Errorf("%w (%d by %d)", ErrTooManyPixels, header.Width, header.Height)
	}
	return pixels, nil
}

func decodes(decode func(io.Reader) (image.Image, error)) func([]byte) error {
	return func(data []byte) error {
		_, err := decode(bytes.NewReader(data))
		if _, rare := errors.AsType[jpeg.UnsupportedError](err); rare {
			return nil // Browsers read more kinds of JPEG than Go does.
		}
		return err
	}
}

// fillsContainer stands in for decoding WebP, whose animations Go cannot read.
func fillsContainer(data []byte) error {
	if int64(binary.LittleEndian.Uint32(data[4:]))+8 > int64(len(data)) {
		return io.ErrUnexpectedEOF
	}
	return nil
}
