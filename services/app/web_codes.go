package app

import "go.uber.org/fx"

var codePagesModule = fx.Options()
