package app

import "go.uber.org/fx"

var importModule = fx.Options()
