package imports

import (
	"context"
	"slices"
	"time"

	"github.com/twofold/twofold/platform/logos"
	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/projections/state"
)

// judgingPatience bounds the work that a file full of huge pictures can cause.
const judgingPatience = 15 * time.Second

const (
	noticeBadIcons  = "Some icons were left behind because they are damaged, or not png, jpg, gif, bmp, webp or svg images."
	noticeSlowIcons = "Some icons were left behind because checking them all took too long."
	noticeNoRoom    = "Some icons were left behind because yours take up all the room that each user has."
)

// addIcons stores an icon for each item with one of these statuses: the one in
// the file, or else whatever the caller would get for a new account.
func (s *Service) addIcons(ctx context.Context, caller state.Caller, preview *Preview, statuses ...Status) error {
	images := make([]picture.Picture, len(preview.Items))
	var iconless []int
	var wishes []logos.Wish
	deadline := time.Now().Add(judgingPatience)
	for i, item := range preview.Items {
		if !slices.Contains(statuses, item.Status) {
			continue
		}
		if images[i] = preview.judge(item.entry.Icon, deadline); len(images[i].Data) == 0 {
			iconless, wishes = append(iconless, i), append(wishes, logos.Wish{Service: item.Account.Service, ImageLink: item.entry.Image})
		}
	}
	for i, found := range s.icons.FindAll(ctx, caller, wishes) {
		images[iconless[i]] = found
	}
	names, full, err := s.icons.StoreAll(ctx, caller, images)
	for i, name := range names {
		preview.Items[i].Icon = name
	}
	if full {
		preview.notice(noticeNoRoom)
	}
	return err
}

// judge returns an empty picture, with a notice, for an icon that cannot be used.
func (p *Preview) judge(icon []byte, deadline time.Time) picture.Picture {
	if len(icon) == 0 {
		return picture.Picture{}
	}
	if time.Now().After(deadline) {
		p.notice(noticeSlowIcons)
		return picture.Picture{}
	}
	image, err := picture.Clean(icon)
	if err != nil {
		p.notice(noticeBadIcons)
		return picture.Picture{}
	}
	return image
}
