package logos

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/platform/picture"
)

// ErrBadLink means that an image link's extension is not allowed, or is not that of its content.
var ErrBadLink = errors.New("an image link must end in the extension of its content: png, jpg, jpeg, webp, bmp or svg")

// FetchLink downloads what an otpauth URI's image parameter points to.
func FetchLink(ctx context.Context, client *outbound.Guarded, link string) (picture.Picture, error) {
	target, err := url.Parse(link)
	if err != nil {
		return picture.Picture{}, outbound.ErrBadURL
	}
	extension := strings.ToLower(path.Ext(target.Path))
	if !slices.Contains(iconExtensions, extension) {
		return picture.Picture{}, ErrBadLink
	}
	data, err := client.Get(ctx, link, picture.MaxBytes)
	if err != nil {
		if failed, ok := errors.AsType[*outbound.Error](err); ok {
			failed.Host = "" // It would name the service.
		}
		return picture.Picture{}, fmt.Errorf("download a linked image: %w", err)
	}
	image, err := picture.Clean(data)
	if err == nil && image.MIME != picture.MIME(extension) {
		return picture.Picture{}, ErrBadLink
	}
	return image, err
}
