package app

import "go.uber.org/fx"

var feedModule = fx.Options()
