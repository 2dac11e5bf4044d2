package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/icons"
	"github.com/twofold/twofold/services/sharing"
	"github.com/twofold/twofold/services/vault"
	"github.com/twofold/twofold/services/writer"
)

var vaultModule = fx.Options(
	fx.Provide(newVault, sharing.New),
	routes(api.AccountRoutes, api.GroupRoutes, api.ShareRoutes),
)

func newVault(w *writer.Writer, store *state.Store, index *history.Index, keys *keyring.Keyring, pictures *icons.Service, cfg config.Config) *vault.Service {
	return vault.New(w, store, index, keys, pictures, cfg.Vault)
}
