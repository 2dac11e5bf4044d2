package icons_test

import (
	"bytes"
	"errors"
	"net/http"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/projections/iconview"
	"github.com/twofold/twofold/projections/state"
)

func TestSwitchingOnCopiesLinkedIconsAndDeletesOrphans(t *testing.T) {
	t.Parallel()
	s := start(t)
	marked := append(drawing(1), "a mark that sealing hides"...)
	linked, _ := attached(s.bo, marked)
	orphan := upload(s.bo, drawing(2))
	must(t, os.WriteFile(s.path("stray.png"), drawing(3), 0o600))

	s.bo.Put("/api/v1/settings/"+inDatabase, apiclient.Fields{"value": true}).Want(http.StatusForbidden)
	s.ada.Post("/api/v1/settings", apiclient.Fields{"key": inDatabase, "value": true}).Want(http.StatusCreated)
	s.holds(1, linked)
	s.Get("/storage/icons/" + orphan).Want(http.StatusNotFound)

	s.emptyFolder()
	s.NeverStoredPlain("a mark that sealing hides", linked)
	s.serves(linked, marked)
}

func TestPuttingTheSameValueDeletesNothing(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.ada.Set(inDatabase, true)
	name := upload(s.bo, drawing(1))
	s.ada.Set(inDatabase, true)
	s.ada.Post("/api/v1/settings", apiclient.Fields{"key": inDatabase, "value": false}).Refuses("key")
	s.holds(1, name)
}

func TestTheCacheHealsItself(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.ada.Set(inDatabase, true)
	name, account := attached(s.bo, drawing(1))

	for damage, inflict := range map[string]func() error{
		"a deleted file":   func() error { return os.Remove(s.path(name)) },
		"an altered file":  func() error { return os.WriteFile(s.path(name), drawing(2), 0o600) },
		"a deleted folder": func() error { return os.RemoveAll(s.Data.Icons()) },
	} {
		must(t, inflict())
		s.bo.Get(account).Has("icon", strconv.Quote(name))
		s.serves(name, drawing(1))
		if cached, err := os.ReadFile(s.path(name)); !bytes.Equal(cached, drawing(1)) {
			t.Errorf("after %s the cache holds %q: %v", damage, cached, err)
		}
	}
}

func TestSwitchingOffVerifiesEveryFileAndClearsTheStore(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.ada.Set(inDatabase, true)
	missing, altered, whole := upload(s.bo, drawing(0)), upload(s.bo, drawing(1)), upload(s.bo, drawing(2))
	must(t, errors.Join(os.Remove(s.path(missing)), os.WriteFile(s.path(altered), []byte("rot"), 0o600)))

	s.ada.Set(inDatabase, false)
	s.holds(0, missing, altered, whole)
	for i, name := range []string{missing, altered, whole} {
		s.serves(name, drawing(uint8(i)))
	}
}

func TestAFailedSwitchLeavesTheSetting(t *testing.T) {
	t.Parallel()
	s := start(t)
	const setting = "/api/v1/settings/" + inDatabase
	name, _ := attached(s.bo, drawing(1))
	s.ada.Set(inDatabase, true)

	must(t, errors.Join(os.Remove(s.path(name)), os.Mkdir(s.path(name), 0o700)))
	s.ada.Put(setting, apiclient.Fields{"value": false}).Want(http.StatusBadRequest).Says("unchanged")
	s.ada.Get(setting).Has("value", "true")
	s.serves(name, drawing(1))

	must(t, os.Remove(s.path(name)))
	s.ada.Set(inDatabase, false)
	must(t, s.Storage.Bus.JetStream.DeleteObjectStore(t.Context(), iconstore.Bucket))
	s.ada.Put(setting, apiclient.Fields{"value": true}).Want(http.StatusBadRequest).Says("unchanged")
	s.ada.Get(setting).Has("value", "false")
	s.serves(name, drawing(1))

	if logged := s.Logged(); !strings.Contains(logged, "could not be moved") || strings.Contains(logged, name) {
		t.Errorf("the log must give the cause, and not the icon's name")
	}
}

func TestUploadsDuringSwitchesAreAllKept(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.ada.Set(inDatabase, true)
	names := make([]string, 24)
	var uploading sync.WaitGroup
	for i := range names {
		uploading.Go(func() {
			names[i] = s.bo.Upload("/api/v1/icons", "icon", drawing(uint8(i)), nil).At("filename").String()
		})
	}
	s.ada.Set(inDatabase, false)
	uploading.Wait()

	s.holds(0, names...)
	for i, name := range names {
		s.serves(name, drawing(uint8(i)))
	}
}

func TestTheOperatorAloneCanReadEveryPicture(t *testing.T) {
	t.Parallel()
	inBothStores(t, func(t *testing.T, s *site) {
		first, second := upload(s.ada, drawing(1)), upload(s.bo, drawing(2))
		saved := map[string][]byte{}
		keep := func(icon iconview.Icon, data []byte) error { saved[icon.Name] = data; return nil }
		if err := s.service.Each(t.Context(), state.Anonymous(events.Client{}), keep); err == nil || len(saved) > 0 {
			t.Fatalf("a stranger read %d pictures: %v", len(saved), err)
		}
		must(t, s.service.Each(t.Context(), state.Operator, keep))
		if len(saved) != 2 || !bytes.Equal(saved[first], drawing(1)) || !bytes.Equal(saved[second], drawing(2)) {
			t.Errorf("the operator read %d pictures, and not the two that were uploaded", len(saved))
		}
	})
}
