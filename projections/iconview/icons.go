// Package iconview is the read model of icons. It knows which icons exist; the
// vault knows which accounts use them.
package iconview

import (
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
)

// Icon is a living icon.
type Icon struct {
	ID       events.IconID
	Uploader events.UserID
	StoredAt time.Time
	Size     int
	// IconFile is empty while replaying an icon that a later event ends.
	events.IconFile
}

// Icons is the read model. The zero value is ready to use.
type Icons struct {
	last       events.IconID
	byID       map[events.IconID]Icon
	byName     map[string]events.IconID
	byUploader map[events.UserID]map[events.IconID]struct{}
	ended      uint64
}

// Apply folds one event.
func (v *Icons) Apply(r events.Recorded) {
	switch e := r.Event.(type) {
	case events.IconStored:
		v.add(Icon{ID: e.Icon, Uploader: e.Uploader, StoredAt: r.Time, Size: e.Size, IconFile: e.Private})
	case events.IconDeleted:
		v.Drop(e.Icon)
	}
}

func (v *Icons) add(icon Icon) {
	if v.byID == nil {
		v.byID = map[events.IconID]Icon{}
		v.byName = map[string]events.IconID{}
		v.byUploader = map[events.UserID]map[events.IconID]struct{}{}
	}
	v.last = max(v.last, icon.ID)
	v.byID[icon.ID] = icon
	if icon.Name != "" {
		v.byName[icon.Name] = icon.ID
	}
	if v.byUploader[icon.Uploader] == nil {
		v.byUploader[icon.Uploader] = map[events.IconID]struct{}{}
	}
	v.byUploader[icon.Uploader][icon.ID] = struct{}{}
}

// Drop ends icons, and returns those that were living as subjects whose keys
// must be destroyed. Only a fold may call it.
func (v *Icons) Drop(ids ...events.IconID) (ended []events.Subject) {
	for _, id := range ids {
		icon, living := v.byID[id]
		if !living {
			continue
		}
		delete(v.byID, id)
		delete(v.byName, icon.Name)
		delete(v.byUploader[icon.Uploader], id)
		if len(v.byUploader[icon.Uploader]) == 0 {
			delete(v.byUploader, icon.Uploader)
		}
		v.ended++
		ended = append(ended, id.Subject())
	}
	return ended
}

// Next is the ID of the next icon to be stored.
func (v *Icons) Next() events.IconID { return v.last + 1 }

// Get returns a living icon.
func (v *Icons) Get(id events.IconID) (Icon, bool) {
	icon, living := v.byID[id]
	return icon, living
}

// Named returns the living icon that has a file name.
func (v *Icons) Named(name string) (Icon, bool) { return v.Get(v.byName[name]) }

// UploadedBy lists the living icons that a user stored, oldest first, whether
// or not an account uses them.
func (v *Icons) UploadedBy(user events.UserID) []events.IconID {
	return slices.Sorted(maps.Keys(v.byUploader[user]))
}

// Uploads yields the same icons in no order, which is quicker.
func (v *Icons) Uploads(user events.UserID) iter.Seq[Icon] {
	return func(yield func(Icon) bool) {
		for id := range v.byUploader[user] {
			if !yield(v.byID[id]) {
				return
			}
		}
	}
}

// All yields every living icon, in no order.
func (v *Icons) All() iter.Seq[Icon] { return maps.Values(v.byID) }

// Ended counts the icons that have ever ended, so that whoever keeps their
// pictures can tell cheaply that there is something to remove.
func (v *Icons) Ended() uint64 { return v.ended }
