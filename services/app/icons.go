package app

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"path/filepath"
	"slices"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/platform/logos"
	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/icons"
)

var iconsModule = fx.Options(
	fx.Provide(iconStores, iconSources, icons.New),
	routes(api.IconRoutes),
	fx.Decorate(fx.Annotate(tidyIcons, fx.ParamTags("", `group:"routes"`), fx.ResultTags(`group:"routes"`))),
	tasks(
		func(service *icons.Service) task { return service.Follow },
		func(service *icons.Service) task { return service.MakeRounds },
	),
)

func iconStores(ctx context.Context, cfg config.Config, b *bus.Bus, log *slog.Logger) (icons.Stores, error) {
	folder := iconstore.Folder(cfg.Data.Icons())
	if err := folder.RemovePartial(); err != nil {
		log.Warn("the icon folder could not be tidied", "cause", err)
	}
	objects, err := iconstore.OpenObjects(ctx, b)
	return icons.Stores{Folder: folder, Objects: objects, Shared: !b.Embedded(), Quota: int64(cfg.Icons.QuotaMiB) << 20}, err
}

func iconSources(lifecycle fx.Lifecycle, cfg config.Config, options outbound.Options, client *outbound.Client, clock clockwork.Clock) (sources icons.Sources, err error) {
	sources.Packs.Dir = cmp.Or(cfg.Icons.Packs, filepath.Join(string(cfg.Data), "iconpacks"))
	sources.Collections = logos.New(logos.Options{
		SelfhURL: cfg.Icons.SelfhURL, DashboardIconsURL: cfg.Icons.DashboardIconsURL,
		TFAIndexURL: cfg.Icons.TFAIndexURL, TFAImagesURL: cfg.Icons.TFAImagesURL, Now: clock.Now,
	}, client)
	if cfg.Icons.BlockImageLinks {
		return sources, nil
	}
	if sources.Links, err = outbound.NewGuarded(options); err == nil {
		lifecycle.Append(fx.StopHook(sources.Links.Close))
	}
	return sources, err
}

// tidyIcons has a request delete the pictures of the icons that it ended before
// it is over. Icons end with accounts and users, so that may be any but a GET.
func tidyIcons(service *icons.Service, groups []route.Group) []route.Group {
	for i := range groups {
		groups[i].Routes = slices.Clone(groups[i].Routes)
		for j, plain := range groups[i].Routes {
			if plain.Method != http.MethodGet {
				groups[i].Routes[j].Handle = func(w http.ResponseWriter, r *route.Request) error {
					return service.Tidily(r.Context(), func() error { return plain.Handle(w, r) })
				}
			}
		}
	}
	return groups
}
