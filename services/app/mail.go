package app

import "go.uber.org/fx"

var mailModule = fx.Options()
