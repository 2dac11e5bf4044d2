package icons_test

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"go.uber.org/fx"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/icons"
)

const (
	accounts   = "/api/v1/twofaccounts"
	inDatabase = "storeIconsInDatabase"
)

// site is a server with Ada, its administrator, and the member Bo.
type site struct {
	*twofoldtest.Server
	ada, bo *apiclient.Person
	service *icons.Service
	stores  icons.Stores
}

// prepare makes a site without users, which is not started yet.
func prepare(t *testing.T, options ...twofoldtest.Option) *site {
	s := new(site)
	s.Server = twofoldtest.New(t, append(options, twofoldtest.Wiring(fx.Populate(&s.service, &s.stores)))...)
	return s
}

func start(t *testing.T, options ...twofoldtest.Option) *site {
	t.Helper()
	s := prepare(t, options...)
	s.Restart()
	s.ada, s.bo = s.Register("Ada"), s.Register("Bo")
	return s
}

// inBothStores runs a test with the folder as the pictures' home, and with the object store.
func inBothStores(t *testing.T, test func(t *testing.T, s *site)) {
	for name, on := range map[string]bool{"folder": false, "database": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := start(t)
			s.ada.Set(inDatabase, on)
			test(t, s)
		})
	}
}

// drawing returns a PNG that differs for each shade.
func drawing(shade uint8) []byte {
	canvas := image.NewGray(image.Rect(0, 0, 4, 4))
	canvas.SetGray(1, 1, color.Gray{Y: shade})
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, canvas) // a buffer takes anything
	return encoded.Bytes()
}

// padded returns a PNG followed by zeros up to a size.
func padded(shade uint8, size int) []byte {
	data := drawing(shade)
	return append(data, make([]byte, size-len(data))...)
}

func upload(p *apiclient.Person, data []byte) string {
	p.T.Helper()
	return p.Upload("/api/v1/icons", "icon", data, nil).Want(http.StatusCreated).At("filename").String()
}

func accountFields(service string, icon any) apiclient.Fields {
	return apiclient.Fields{"otp_type": "totp", "service": service, "account": "ops", "secret": "JBSWY3DPEHPK3PXP", "digits": 6, "icon": icon}
}

func create(p *apiclient.Person, service string, icon any) apiclient.Reply {
	p.T.Helper()
	return p.Post(accounts, accountFields(service, icon)).Want(http.StatusCreated)
}

// attached uploads a picture for a new account, and returns its name and the account's path.
func attached(p *apiclient.Person, data []byte) (name, account string) {
	p.T.Helper()
	name = upload(p, data)
	return name, accounts + "/" + create(p, "Forge", name).Has("icon", strconv.Quote(name)).At("id").String()
}

func (s *site) path(name string) string { return filepath.Join(s.Data.Icons(), name) }

func (s *site) serves(name string, want []byte) {
	s.T.Helper()
	if got := s.Get("/storage/icons/" + name).Want(http.StatusOK).Body; !bytes.Equal(got, want) {
		s.T.Errorf("%s is served as %q, want %q", name, got, want)
	}
}

func (s *site) objectCount() int {
	s.T.Helper()
	ids, err := s.stores.Objects.IDs(s.T.Context())
	must(s.T, err)
	return len(ids)
}

// holds expects exactly these files, and so many objects.
func (s *site) holds(objects int, files ...string) {
	s.T.Helper()
	got, err := s.stores.Folder.Names()
	must(s.T, err)
	if !slices.Equal(got, slices.Sorted(slices.Values(files))) {
		s.T.Errorf("the folder holds %v, want %v", got, files)
	}
	if got := s.objectCount(); got != objects {
		s.T.Errorf("the object store holds %d objects, want %d", got, objects)
	}
}

// keepsOnly expects these icons, and no others, in each store that is in use.
func (s *site) keepsOnly(names ...string) {
	s.T.Helper()
	objects := 0
	s.State.Read(func(now *state.State) {
		if now.Settings.On(inDatabase) {
			objects = len(names)
		}
	})
	s.holds(objects, names...)
}

func (s *site) emptyFolder() {
	s.T.Helper()
	must(s.T, os.RemoveAll(s.Data.Icons()))
}

func (s *site) round() {
	s.T.Helper()
	must(s.T, s.service.Round(s.T.Context()))
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
