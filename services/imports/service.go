// Package imports brings the accounts in another authenticator's export into a
// user's vault, with their groups and icons.
//
// [Service.Read] opens a file. What it returns can be previewed, cut down with
// [Only], and saved.
package imports

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/importer"
	"github.com/twofold/twofold/platform/logos"
	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Icons finds and stores pictures.
type Icons interface {
	// FindAll finds, within a short time, the picture that the caller would get
	// for each iconless account. One that is not found is empty.
	FindAll(ctx context.Context, caller state.Caller, wishes []logos.Wish) []picture.Picture
	// StoreAll returns the name of an unused icon for each picture that is not
	// empty, and whether some were left out for want of room.
	StoreAll(ctx context.Context, caller state.Caller, images []picture.Picture) (names []string, full bool, err error)
}

// Service is safe for concurrent use.
type Service struct {
	writer *writer.Writer
	state  *state.Store
	icons  Icons

	mu    sync.Mutex
	turns map[events.Actor]chan struct{} // full while that user saves an import
}

// New returns the service.
func New(w *writer.Writer, store *state.Store, icons Icons) *Service {
	return &Service{writer: w, state: store, icons: icons, turns: map[events.Actor]chan struct{}{}}
}

// File is what an export holds, secrets included.
type File = importer.Result

// Read opens an export for a user, and saves nothing. The password is used
// exactly as given. A refusal also matches its [importer.Refusal].
func (s *Service) Read(ctx context.Context, caller state.Caller, data []byte, password string) (File, error) {
	if err := s.state.Check(ctx, caller, state.Moment.RequireUser); err != nil {
		return File{}, err
	}
	file, err := importer.Read(ctx, data, password)
	reason, refused := errors.AsType[importer.Refusal](err)
	if !refused {
		return file, err
	}
	kind := refusal.Rejected
	if reason == importer.ErrTooLarge {
		kind = refusal.TooLarge
	}
	text := err.Error()
	return File{}, refusal.New(kind, strings.ToUpper(text[:1])+text[1:]+".").Because(reason)
}

// Only returns a file with just the entries at these places, counted from 0, in
// their own order. Places that it lacks are ignored.
func Only(file File, places []int) File {
	var chosen []importer.Entry
	for _, place := range slices.Compact(slices.Sorted(slices.Values(places))) {
		if place >= 0 && place < len(file.Entries) {
			chosen = append(chosen, file.Entries[place])
		}
	}
	file.Entries = chosen
	return file
}
