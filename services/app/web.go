package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/services/edge/web"
)

var webModule = fx.Options(
	fx.Provide(web.NewSite, func(version Version) web.Version { return web.Version(version) }),
	routes(web.AssetRoutes, web.SignInRoutes),
	codePagesModule,
	auditPagesModule,
)
