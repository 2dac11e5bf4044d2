package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"

	"go.uber.org/fx"

	"github.com/twofold/twofold/services/edge"
)

var edgeModule = fx.Options(
	fx.Provide(
		fx.Annotate(edge.NewRouter, fx.ParamTags("", "", "", `group:"routes"`, `group:"observers"`)),
		edge.NewServer,
	),
	fx.Invoke(serve),
)

// doors are opened before anything is stored, so that a port in use changes
// nothing. Connections wait in the backlog until the state is loaded.
type doors struct{ network, socket net.Listener }

func (a *App) listen(ctx context.Context, options Options) (d doors, err error) {
	cfg := options.Config
	if options.OperatorSocket != nil {
		address, _ := netip.ParseAddrPort(cfg.Listen) // only for links, when APP_URL is not set
		a.Site = cfg.Site.ListeningOn(netip.AddrPortFrom(cmp.Or(address.Addr(), netip.IPv6Loopback()), cmp.Or(address.Port(), 8000)))
		return doors{socket: options.OperatorSocket}, nil
	}
	if d.network, err = new(net.ListenConfig).Listen(ctx, "tcp", cfg.Listen); err != nil {
		if failure, ok := errors.AsType[*net.OpError](err); ok {
			err = failure.Err
		}
		return d, fmt.Errorf("cannot listen on %s: %w; stop whatever is using that address, or choose another with --listen", cfg.Listen, err)
	}
	a.cleanup.add(d.network.Close)
	a.Address = d.network.Addr()
	a.Site = cfg.Site.ListeningOn(netip.MustParseAddrPort(a.Address.String()))
	if err := cfg.Data.CheckSpace(); err != nil {
		return d, err
	}
	if d.socket, err = cfg.Data.Listen(ctx); err != nil {
		return d, fmt.Errorf("cannot open the operator's socket in %s: %w; keep the data folder on a local disk", cfg.Data, err)
	}
	a.cleanup.add(d.socket.Close)
	return d, nil
}

func serve(lifecycle fx.Lifecycle, server *edge.Server, d doors, failed failure) {
	lifecycle.Append(fx.StartStopHook(
		func() { server.Serve(d.network, d.socket, failed.report) },
		func(ctx context.Context) {
			ctx, cancel := context.WithTimeout(ctx, drainTimeout)
			defer cancel()
			server.Drain(ctx)
		},
	))
}
