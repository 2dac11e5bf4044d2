package app

import "go.uber.org/fx"

var webModule = fx.Options()
