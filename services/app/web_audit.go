package app

import "go.uber.org/fx"

var auditPagesModule = fx.Options()
