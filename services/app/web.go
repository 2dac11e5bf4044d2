package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/services/edge/web"
)

var webModule = fx.Options(
	fx.Provide(web.NewSite, web.NewCodePages, func(version Version) web.Version { return web.Version(version) }),
	routes(web.AssetRoutes, web.SignInRoutes, web.RecoveryRoutes, web.SSORoutes),
	routes(web.AccountRoutes, web.PreferenceRoutes, web.PasskeyRoutes, web.TokenRoutes, web.SignInRecordRoutes),
	routes(web.AppSetupRoutes, web.AuthenticationRoutes, web.UserRoutes, web.ManageRoutes, web.IntegrationRoutes),
	routes(web.CodeRoutes, web.CodeManageRoutes, web.CodeAccountRoutes, web.CodeSharingRoutes, web.CodeGroupRoutes),
	routes(web.AuditRoutes),
)
