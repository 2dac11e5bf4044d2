// Package vault is the commands and queries about 2FA accounts, their codes and
// their groups. Whatever shows a stored code or secret is a command, so it is on
// record before its answer is given up.
package vault

import (
	"context"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Icons is what the vault needs to know of pictures.
type Icons interface {
	// Suggest stores an icon for an account that has none, and returns its file
	// name, or "" if there is none to be had in time.
	Suggest(ctx context.Context, caller state.Caller, service, imageLink string) string
	// Picture fails with a refusal of the kind NotFound if the file is gone.
	Picture(ctx context.Context, name string) (picture.Picture, error)
	// Present returns a test of whether an icon's file exists.
	Present() func(name string) bool
}

// Service is safe for concurrent use.
type Service struct {
	writer  *writer.Writer
	state   *state.Store
	history *history.Index
	keys    envelope.Keys
	icons   Icons
	config  config.Vault
}

// New returns the service.
func New(w *writer.Writer, store *state.Store, index *history.Index, keys envelope.Keys, icons Icons, cfg config.Vault) *Service {
	return &Service{writer: w, state: store, history: index, keys: keys, icons: icons, config: cfg}
}
