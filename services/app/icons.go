package app

import "go.uber.org/fx"

var iconsModule = fx.Options()
