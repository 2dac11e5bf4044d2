package app

import "go.uber.org/fx"

// modules start in this order, and stop in the reverse.
var modules = fx.Options(
	spineModule,
	migrationModule,
	outboundModule,
	usersModule,
	settingsModule,
	signInModule,
	mailModule,
	systemModule,
	vaultModule,
	iconsModule,
	importModule,
	auditModule,
	feedModule,
	operationsModule,
	webModule,
	fx.Invoke(fx.Annotate(runTasks, fx.ParamTags("", "", "", `group:"tasks"`))),
	edgeModule,
)

// routes provides constructors of a route.Group to the router.
func routes(constructors ...any) fx.Option { return provideTo("routes", constructors) }

// observers provides constructors of a route.Observer to the router.
func observers(constructors ...any) fx.Option { return provideTo("observers", constructors) }

// tasks provides constructors of a task.
func tasks(constructors ...any) fx.Option { return provideTo("tasks", constructors) }

func provideTo(group string, constructors []any) fx.Option {
	var options []fx.Option
	for _, constructor := range constructors {
		options = append(options, fx.Provide(fx.Annotate(constructor, fx.ResultTags(`group:"`+group+`"`))))
	}
	return fx.Options(options...)
}
