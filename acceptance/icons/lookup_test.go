package icons_test

import (
	"bytes"
	"errors"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"go.uber.org/fx"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/services/icons"
)

// collection stands in for every logo server. It has one logo in each place,
// and never answers for the service "Slow".
type collection struct {
	*httptest.Server
	asked atomic.Int64
}

func svg(id string) []byte {
	return []byte(`<svg xmlns="http://www.w3.org/2000/svg"><g id="` + id + `"/></svg>`)
}

func startCollection(t *testing.T) (*collection, []twofoldtest.Option) {
	files := map[string][]byte{
		"/selfh/svg/the-forge.svg":      svg("selfh"),
		"/selfh/svg/the-forge-dark.svg": svg("selfh-dark"),
		"/dashboard/svg/the-forge.svg":  svg("dashboard"),
		"/tfa.json":                     []byte(`[["The Forge",{"domain":"forge.example.org"}]]`),
		"/tfa/f/forge.example.org.svg":  svg("tfa"),
		"/linked.svg":                   svg("linked"),
	}
	c, closing := new(collection), make(chan struct{})
	c.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		c.asked.Add(1)
		if strings.Contains(r.URL.Path, "slow") {
			<-closing
		}
		if file, exists := files[r.URL.Path]; exists {
			_, _ = w.Write(file)
			return
		}
		http.NotFound(w, r)
	}))
	t.Cleanup(func() { close(closing); c.Close() })
	return c, []twofoldtest.Option{
		twofoldtest.Env("ICON_SELFH_URL", c.URL+"/selfh/"), twofoldtest.Env("ICON_DASHBOARDICONS_URL", c.URL+"/dashboard"),
		twofoldtest.Env("ICON_TFA_INDEX_URL", c.URL+"/tfa.json"), twofoldtest.Env("ICON_TFA_IMAGES_URL", c.URL+"/tfa"),
	}
}

func (c *collection) wasNotAsked(t *testing.T) {
	t.Helper()
	if asked := c.asked.Load(); asked > 0 {
		t.Errorf("%d requests went out", asked)
	}
}

func (c *collection) linkingURI() apiclient.Fields {
	return apiclient.Fields{"uri": "otpauth://totp/The%20Forge:ops?secret=JBSWY3DPEHPK3PXP&image=" + url.QueryEscape(c.URL+"/linked.svg")}
}

// shows expects the icon that a field names to be the SVG with this ID.
func (s *site) shows(reply apiclient.Reply, field, id string) {
	s.T.Helper()
	s.Get("/storage/icons/" + reply.At(field).String()).Want(http.StatusOK).Says(`id="` + id + `"`)
}

func (s *site) logo(fields apiclient.Fields) apiclient.Reply {
	s.T.Helper()
	return s.bo.Post("/api/v1/icons/default", fields)
}

func TestNoRequestGoesOutUntilItIsAllowed(t *testing.T) {
	t.Parallel()
	logos, options := startCollection(t)
	s := start(t, options...)

	s.logo(apiclient.Fields{"service": "The Forge"}).Want(http.StatusNoContent)
	create(s.bo, "The Forge", nil).Has("icon", "null")
	s.bo.Post(accounts, logos.linkingURI()).Want(http.StatusCreated).Has("icon", "null")
	s.bo.Post(accounts+"/preview", logos.linkingURI()).Want(http.StatusOK).Has("icon", "null")

	s.ada.Set("enableIconLookup", true)
	s.bo.Prefer("getOfficialIcons", false)
	s.bo.Post(accounts, logos.linkingURI()).Want(http.StatusCreated).Has("icon", "null")
	logos.wasNotAsked(t)
}

func TestALogoIsFetchedOnRequest(t *testing.T) {
	t.Parallel()
	_, options := startCollection(t)
	s := start(t, options...)
	s.ada.Set("enableIconLookup", true)

	for id, fields := range map[string]apiclient.Fields{
		"selfh":      {"service": "The Forge"},
		"selfh-dark": {"service": "The Forge", "iconCollection": "selfh", "variant": "dark"},
		"dashboard":  {"service": "The Forge", "iconCollection": "dashboardicons", "variant": "dark"},
		"tfa":        {"service": "The Forge", "iconCollection": "tfa"},
	} {
		first, second := s.logo(fields).Want(http.StatusCreated), s.logo(fields).Want(http.StatusCreated)
		s.shows(first, "filename", id)
		if bytes.Equal(first.Body, second.Body) {
			t.Errorf("the same copy was given twice: %s", first.Body)
		}
	}
	s.logo(apiclient.Fields{"service": "Unheard Of"}).Want(http.StatusNoContent)

	s.bo.Prefer("iconCollection", "dashboardicons")
	s.shows(s.logo(apiclient.Fields{"service": "The Forge"}), "filename", "dashboard")
	s.bo.Prefer("iconVariantStrictFetch", true)
	s.logo(apiclient.Fields{"service": "The Forge", "variant": "dark"}).Want(http.StatusNoContent)

	s.logo(apiclient.Fields{}).Refuses("service")
	s.logo(apiclient.Fields{"service": "x", "iconCollection": "other"}).Refuses("iconCollection")
	s.logo(apiclient.Fields{"service": "x", "variant": "pink"}).Refuses("variant")
	s.logo(apiclient.Fields{"service": "x", "iconCollection": "tfa", "variant": "dark"}).Refuses("variant")
}

func TestAnIconlessAccountGetsItsLogo(t *testing.T) {
	t.Parallel()
	_, options := startCollection(t)
	s := start(t, options...)
	s.ada.Set("enableIconLookup", true)
	s.bo.Prefer("iconVariant", "dark")

	created := create(s.bo, "The Forge", nil)
	s.shows(created, "icon", "selfh-dark")
	s.bo.Put(accounts+"/"+created.At("id").String(), accountFields("The Forge", nil)).Want(http.StatusOK).Has("icon", "null")
	create(s.bo, "Unheard Of", nil).Has("icon", "null")
}

func TestAHangingLogoServerDoesNotStopAnAccountBeingSaved(t *testing.T) {
	t.Parallel()
	logos, options := startCollection(t)
	s := start(t, options...)
	s.ada.Set("enableIconLookup", true)

	create(s.bo, "Slow", nil).Has("icon", "null")
	if logos.asked.Load() == 0 {
		t.Error("the server was never asked")
	}
}

func TestAnImageLinkIsFollowedOnlyToAPublicAddress(t *testing.T) {
	t.Parallel()
	logos, options := startCollection(t)
	options = append(options, twofoldtest.Env("BLOCK_OPTAUTH_IMAGELINK_FETCHING", "false"))
	start(t, options...).bo.Post(accounts, logos.linkingURI()).Want(http.StatusCreated).Has("icon", "null")
	logos.wasNotAsked(t)

	asIfPublic := fx.Decorate(func(sources icons.Sources) (_ icons.Sources, err error) {
		if sources.Links != nil {
			sources.Links, err = outbound.NewGuarded(outbound.Options{AllowPrivate: true})
		}
		return sources, err
	})
	s := start(t, append(options, twofoldtest.Wiring(asIfPublic))...)
	s.shows(s.bo.Post(accounts, logos.linkingURI()).Want(http.StatusCreated), "icon", "linked")

	delete(s.Env, "BLOCK_OPTAUTH_IMAGELINK_FETCHING")
	s.Restart()
	s.bo.Post(accounts, logos.linkingURI()).Want(http.StatusCreated).Has("icon", "null")
}

func TestPacksNeedNoNetwork(t *testing.T) {
	t.Parallel()
	logos, options := startCollection(t)
	s := start(t, options...)
	s.bo.Get("/api/v1/icons/packs").Has("@this", "[]")
	for _, pack := range []string{"plain", "brands/dark", ".hidden"} {
		folder := filepath.Join(string(s.Data), "iconpacks", pack)
		must(t, errors.Join(os.MkdirAll(folder, 0o700), os.WriteFile(filepath.Join(folder, "The-Forge.svg"), svg(filepath.Base(pack)), 0o600)))
	}

	s.bo.Get("/api/v1/icons/packs").Has("@this", `[{"name":"brands/dark"},{"name":"plain"}]`)
	s.shows(s.logo(apiclient.Fields{"service": "the forge", "iconPack": "brands/dark"}), "filename", "dark")
	s.logo(apiclient.Fields{"service": "Unheard Of", "iconPack": "plain"}).Want(http.StatusNoContent)
	s.logo(apiclient.Fields{"service": "x", "iconPack": "plain", "variant": "dark"}).Refuses("variant")
	for _, pack := range []string{"other", ".hidden", "../icons"} {
		s.logo(apiclient.Fields{"service": "x", "iconPack": pack}).Refuses("iconPack")
	}

	s.bo.Prefer("iconSource", "iconpack")
	s.bo.Prefer("iconPack", "plain")
	s.shows(create(s.bo, "The Forge", nil), "icon", "plain")
	logos.wasNotAsked(t)
}
