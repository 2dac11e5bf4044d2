package icons

import (
	"context"
	"errors"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// ErrNotStored means that a store would not take a picture.
var ErrNotStored = refusal.New(refusal.Unavailable, "The icon could not be stored. The server's log says why.")

// leastCharge is what even the smallest icon counts for: it costs a block of
// the disk, a key and some memory on every node.
const leastCharge = 4 << 10

// Upload describes a picture that is about to be stored.
type Upload struct {
	events.IconFile
	Size int
}

// StoreIcons starts icons for the caller, all or none.
type StoreIcons struct {
	Uploads []Upload
	Quota   int64
}

// Decide implements writer.Request.
func (c StoreIcons) Decide(m state.Moment) (ids []events.IconID, stored []events.Event, err error) {
	if err := m.RequireUser(); err != nil {
		return nil, nil, err
	}
	room := c.Quota - charged(m.State, m.Me.ID)
	for i, upload := range c.Uploads {
		if room -= charge(upload.Size); room < 0 {
			return nil, nil, overQuota(c.Quota)
		}
		id := m.Icons.Next() + events.IconID(i)
		ids = append(ids, id)
		stored = append(stored, events.IconStored{Icon: id, Uploader: m.Me.ID, Size: upload.Size, Sealed: events.Seal(upload.IconFile)})
	}
	return ids, stored, nil
}

func overQuota(quota int64) error {
	return refusal.Newf(refusal.TooLarge, "Your icons would take up more than the %d MiB that each user has. Delete some; those that no account uses go by themselves after a day.", quota>>20)
}

func charge(size int) int64 { return int64(max(size, leastCharge)) }

func charged(now *state.State, user events.UserID) (total int64) {
	for icon := range now.Icons.Uploads(user) {
		total += charge(icon.Size)
	}
	return total
}

// Upload judges a picture by its content, and stores it as a new icon of the
// caller's. It returns the icon's file name.
func (s *Service) Upload(ctx context.Context, caller state.Caller, data []byte) (string, error) {
	if len(data) == 0 {
		return "", refusal.Field("icon", "The icon field is required, and must be a file that is not empty.")
	}
	image, err := picture.Clean(data)
	if err != nil {
		return "", refusal.Field("icon", "This cannot be an icon: "+err.Error()+".")
	}
	return s.Store(ctx, caller, image)
}

// Store stores a picture as a new icon of the caller's, and returns its file name.
func (s *Service) Store(ctx context.Context, caller state.Caller, image picture.Picture) (string, error) {
	names, err := s.store(ctx, caller, []picture.Picture{image})
	if err != nil {
		return "", err
	}
	return names[0], nil
}

func (s *Service) store(ctx context.Context, caller state.Caller, images []picture.Picture) ([]string, error) {
	uploads, names := make([]Upload, len(images)), make([]string, len(images))
	for i, image := range images {
		names[i] = iconstore.NewName(image.Extension)
		uploads[i] = Upload{iconstore.Describe(names[i], image.Data), len(image.Data)}
	}
	ids, err := writer.Answer(ctx, s.writer, caller, StoreIcons{uploads, s.stores.Quota})
	if err != nil {
		return nil, err
	}
	ctx = context.WithoutCancel(ctx) // a recorded icon gets its picture
	err = inParallel(ctx, len(images), func(ctx context.Context, i int) error { return s.write(ctx, uploads[i].IconFile, images[i].Data) })
	if err != nil {
		return nil, ErrNotStored.Because(errors.Join(err, s.writer.Run(ctx, state.System, DiscardIcons{ids})))
	}
	return names, nil
}

// write puts a recorded icon's picture in its home, and in the cache.
func (s *Service) write(ctx context.Context, file events.IconFile, data []byte) (err error) {
	s.switching.RLock()
	defer s.switching.RUnlock()
	var inObjects bool
	s.state.Read(func(now *state.State) { inObjects = s.inObjects(now) })
	if !inObjects {
		err = s.stores.Folder.Write(file, data)
	} else if err = s.stores.Objects.Write(ctx, file, data); err == nil {
		s.cache(file, data)
	}
	if err != nil {
		return err
	}
	return s.removeIfEnded(ctx, file)
}

// cache keeps a copy in the folder. Without one the picture is only slower to serve.
func (s *Service) cache(file events.IconFile, data []byte) {
	if err := s.stores.Folder.Write(file, data); err != nil {
		s.log.Warn("an icon could not be cached", "cause", err)
	}
}

// removeIfEnded undoes a write that came after the sweep for its icon.
func (s *Service) removeIfEnded(ctx context.Context, file events.IconFile) error {
	var living bool
	s.state.Read(func(now *state.State) { _, living = now.Icons.Named(file.Name) })
	if living {
		return nil
	}
	return errors.Join(s.stores.Folder.Remove(file.Name), s.stores.Objects.Remove(ctx, iconstore.ObjectOf(file)))
}
