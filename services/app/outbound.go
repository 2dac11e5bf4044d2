package app

import (
	"fmt"

	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/outbound"
)

var outboundModule = fx.Options(
	fx.Provide(outboundOptions, newOutbound),
	// Built even if nothing asks for it, so that a bad proxy is refused at start-up.
	fx.Invoke(func(*outbound.Client) {}),
)

// outboundOptions are what every outgoing request starts from.
func outboundOptions(cfg config.Config, version Version) outbound.Options {
	return outbound.Options{Proxy: cfg.Proxy, UserAgent: "Twofold/" + string(version)}
}

func newOutbound(lifecycle fx.Lifecycle, options outbound.Options) (*outbound.Client, error) {
	client, err := outbound.New(options)
	if err != nil {
		return nil, fmt.Errorf("PROXY_FOR_OUTGOING_REQUESTS: %w", err)
	}
	lifecycle.Append(fx.StopHook(client.Close))
	return client, nil
}
