package iconstore_test

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/iconstore"
)

func TestTheFolderTakesOnlyPlainNames(t *testing.T) {
	parent := t.TempDir()
	folder := iconstore.Folder(filepath.Join(parent, "icons"))
	for _, name := range []string{"", ".", "..", "../out.png", "a/b.png", `a\b.png`, ".hidden"} {
		if folder.Write(iconstore.Describe(name, nil), nil) == nil || folder.Has(name) {
			t.Errorf("%q was taken", name)
		}
	}
	if entries, _ := os.ReadDir(parent); len(entries) > 0 {
		t.Errorf("%v was written", entries)
	}
}

// Only Windows refuses to replace or delete a file that is open.
func TestAPictureIsReplacedAndRemovedWhileItIsRead(t *testing.T) {
	folder, data := iconstore.Folder(t.TempDir()), make([]byte, 1<<20)
	file := iconstore.Describe(iconstore.NewName("png"), data)
	changing, done := context.WithCancel(t.Context())
	var readers sync.WaitGroup
	defer readers.Wait()
	defer done()
	for range 4 {
		readers.Go(func() {
			for changing.Err() == nil {
				if _, err := folder.Read(file); err != nil && !errors.Is(err, iconstore.ErrMissing) {
					t.Error(err)
					return
				}
			}
		})
	}
	for range 20 {
		if err := errors.Join(folder.Write(file, data), folder.Write(file, data), folder.Remove(file.Name)); err != nil {
			t.Fatal(err)
		}
	}
	if folder.Has(file.Name) {
		t.Error("the picture is still there")
	}
}

func openObjects(t *testing.T) (*iconstore.Objects, *bus.Bus) {
	b, err := embedded.Server{Dir: t.TempDir(), Log: slog.New(slog.DiscardHandler)}.Start()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	objects, err := iconstore.OpenObjects(t.Context(), b)
	if err != nil {
		t.Fatal(err)
	}
	return objects, b
}

func TestAnObjectOpensOnlyAsDescribed(t *testing.T) {
	objects, _ := openObjects(t)
	data := []byte("a picture")
	file := iconstore.Describe(iconstore.NewName("png"), data)
	if err := objects.Write(t.Context(), file, data); err != nil {
		t.Fatal(err)
	}
	if got, err := objects.Read(t.Context(), file); !bytes.Equal(got, data) {
		t.Errorf("read %q: %v", got, err)
	}
	if _, err := objects.Read(t.Context(), iconstore.Describe(file.Name, data)); !errors.Is(err, iconstore.ErrMissing) {
		t.Errorf("with another key: %v", err)
	}
}

func TestRemovingAnObjectLeavesNoMessage(t *testing.T) {
	objects, b := openObjects(t)
	data := make([]byte, 300<<10)
	file := iconstore.Describe(iconstore.NewName("png"), data)
	ctx, id := t.Context(), iconstore.ObjectOf(file)
	if err := errors.Join(objects.Write(ctx, file, data), objects.Remove(ctx, id), objects.Remove(ctx, id)); err != nil {
		t.Fatal(err)
	}
	stream, err := b.JetStream.Stream(ctx, "OBJ_"+iconstore.Bucket)
	if err != nil {
		t.Fatal(err)
	}
	if left := stream.CachedInfo().State.Msgs; left > 0 {
		t.Errorf("%d messages are left", left)
	}
}

func TestAListingSeesEveryChange(t *testing.T) {
	folder := iconstore.Folder(t.TempDir())
	listing := iconstore.Listing{Folder: folder}
	expect := func(a, b bool) {
		t.Helper()
		has := listing.Checker()
		for i := range 50 {
			if gotA, gotB := has("a.png"), has("b.png"); gotA != a || gotB != b {
				t.Fatalf("at question %d: a is %t and b is %t", i, gotA, gotB)
			}
		}
	}
	changedAgo := func(ago time.Duration, err error) {
		t.Helper()
		if err := errors.Join(err, os.Chtimes(string(folder), time.Time{}, time.Now().Add(-ago))); err != nil {
			t.Fatal(err)
		}
	}
	changedAgo(time.Hour, folder.Write(iconstore.Describe("a.png", nil), nil))
	expect(true, false)
	changedAgo(0, folder.Write(iconstore.Describe("b.png", nil), nil))
	expect(true, true)
	changedAgo(time.Minute, folder.Remove("a.png"))
	expect(false, true)
}
