package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/services/edge/web"
)

var codePagesModule = fx.Options(
	fx.Provide(web.NewCodePages),
	routes(web.CodeRoutes, web.CodeManageRoutes, web.CodeAccountRoutes, web.CodeSharingRoutes, web.CodeGroupRoutes),
)
