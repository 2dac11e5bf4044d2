package icons_test

import (
	"errors"
	"net/http"
	"os"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/services/icons"
)

func TestWhoMayDeleteAnIcon(t *testing.T) {
	t.Parallel()
	inBothStores(t, func(t *testing.T, s *site) {
		used, account := attached(s.bo, drawing(1))
		unused := upload(s.bo, drawing(2))

		s.ada.Delete("/api/v1/icons/"+used).Want(http.StatusForbidden).Has("@this", `{"message":"unauthorized"}`)
		s.ada.Delete("/api/v1/icons/" + unused).Want(http.StatusNoContent)
		s.ada.Delete("/api/v1/icons/unknown.png").Want(http.StatusNoContent)
		s.keepsOnly(used, unused)

		for _, name := range []string{used, unused} {
			s.bo.Delete("/api/v1/icons/" + name).Want(http.StatusNoContent)
			s.Get("/storage/icons/" + name).Want(http.StatusNotFound)
		}
		s.keepsOnly()
		s.bo.Get(account).Want(http.StatusOK).Has("icon", "null")
	})
}

func TestAnIconGoesWithItsLastAccount(t *testing.T) {
	t.Parallel()
	inBothStores(t, func(t *testing.T, s *site) {
		name, first := attached(s.bo, drawing(1))
		second := accounts + "/" + create(s.bo, "Mail", name).At("id").String()
		replaced, third := attached(s.bo, drawing(2))

		s.bo.Delete(first).Want(http.StatusNoContent)
		s.keepsOnly(name, replaced)
		s.bo.Delete(second).Want(http.StatusNoContent)
		s.keepsOnly(replaced)
		s.Get("/storage/icons/" + name).Want(http.StatusNotFound)

		s.bo.Put(third, accountFields("Forge", nil)).Want(http.StatusOK)
		s.keepsOnly()
		for _, stored := range twofoldtest.EventsOf[events.IconStored](s.Server) {
			if !stored.Erased {
				t.Errorf("the key of icon %d was not destroyed", stored.Icon)
			}
		}
	})
}

func TestIconsGoWithTheirUser(t *testing.T) {
	t.Parallel()
	inBothStores(t, func(_ *testing.T, s *site) {
		attached(s.bo, drawing(1))
		upload(s.bo, drawing(2))
		adas := upload(s.ada, drawing(3))

		s.ada.Delete(s.bo.Path("")).Want(http.StatusNoContent)
		s.keepsOnly(adas)
	})
}

func TestAnUnusedIconExpiresAfterADay(t *testing.T) {
	t.Parallel()
	s := start(t)
	used, _ := attached(s.bo, drawing(1))
	unused := upload(s.bo, drawing(2))

	s.Clock.Advance(icons.UnusedLifetime - time.Second)
	s.round()
	s.keepsOnly(used, unused)

	await.Until(t, "a round has deleted the unused icon", func() bool {
		s.Clock.Advance(time.Hour)
		return !s.stores.Folder.Has(unused)
	})
	s.keepsOnly(used)
	s.serves(used, drawing(1))
}

func TestStartingFinishesAnInterruptedDeletion(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.ada.Set(inDatabase, true)
	kept, name := upload(s.bo, drawing(1)), upload(s.bo, drawing(2))
	file := twofoldtest.EventsOf[events.IconStored](s.Server)[1].Private
	s.bo.Delete("/api/v1/icons/" + name).Want(http.StatusNoContent)

	// The stores as they are when the process dies just after the commit.
	must(t, s.stores.Objects.Write(t.Context(), file, drawing(2)))
	must(t, s.stores.Folder.Write(file, drawing(2)))
	must(t, os.WriteFile(s.path(".writing-1"), drawing(3), 0o600))
	s.Get("/storage/icons/" + name).Want(http.StatusNotFound)

	s.Restart()
	await.Until(t, "the picture is gone", func() bool { return !s.stores.Folder.Has(name) && s.objectCount() == 1 })
	s.keepsOnly(kept)
	if _, err := os.Stat(s.path(".writing-1")); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a half-written file is still there: %v", err)
	}
}

func TestAnAccountWhoseFileIsGoneShowsNoIcon(t *testing.T) {
	t.Parallel()
	s := start(t)
	name, account := attached(s.bo, drawing(1))
	s.emptyFolder()
	s.Get("/storage/icons/" + name).Want(http.StatusNotFound)
	s.bo.Get(account).Has("icon", "null")
	s.bo.Get(accounts).Has("#.icon", "[null]")
}
