package app

import "go.uber.org/fx"

var systemModule = fx.Options()
