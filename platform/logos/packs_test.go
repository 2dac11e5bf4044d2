package logos

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func samplePacks(t *testing.T) Packs {
	t.Helper()
	dir := t.TempDir()
	for name, content := range map[string]string{
		"outside/acme.svg": svg("outside"), "packs/loose.svg": svg("loose"), "packs/.hidden/acme.svg": svg("hidden"),
		"packs/notes/readme.txt": "", "packs/deep/er/acme.svg": svg("deep"),
		"packs/main/Acme Mail.SVG": svg("mail"), "packs/main/acme-mail.png": svg("second choice"),
		"packs/main/torn.svg": "<svg", "packs/main/torn.png": svg("whole"),
	} {
		file := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o700), os.WriteFile(file, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	err := errors.Join(os.Symlink("../outside", dir+"/packs/linked"), os.Symlink("../../outside/acme.svg", dir+"/packs/main/acme.svg"))
	if err != nil {
		t.Fatal(err)
	}
	return Packs{Dir: filepath.Join(dir, "packs")}
}

func TestListPacks(t *testing.T) {
	if names, err := samplePacks(t).List(); err != nil || !slices.Equal(names, []string{"deep/er", "main"}) {
		t.Errorf("got %v, %v", names, err)
	}
	for _, dir := range []string{"", filepath.Join(t.TempDir(), "absent")} {
		if names, err := (Packs{Dir: dir}).List(); err != nil || names == nil || len(names) > 0 {
			t.Errorf("%q: got %#v, %v", dir, names, err)
		}
	}
}

func TestFindInAPack(t *testing.T) {
	packs := samplePacks(t)
	for _, c := range [][3]string{{"main", "ACME mail", "mail"}, {"deep/er", "Acme", "deep"}, {"main", "Torn", "whole"}} {
		logo, err := packs.Find(c[0], c[1])
		wantLogo(t, logo, err, c[2])
	}
	for _, service := range []string{"acme", "../loose", ""} {
		if _, err := packs.Find("main", service); !errors.Is(err, ErrNotFound) {
			t.Errorf("service %q: got %v", service, err)
		}
	}
	for _, pack := range []string{"../outside", "linked", ".hidden", ".", "", "notes", "absent", packs.Dir + "/main"} {
		if _, err := packs.Find(pack, "acme"); !errors.Is(err, ErrUnknownPack) {
			t.Errorf("pack %q: got %v", pack, err)
		}
	}
}
