package app

import "go.uber.org/fx"

var vaultModule = fx.Options()
