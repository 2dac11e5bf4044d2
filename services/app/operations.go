package app

import "go.uber.org/fx"

var operationsModule = fx.Options()
