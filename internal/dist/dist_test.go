package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"
)

var sample = []file{{"twofold_v1/LICENSE", 0o644, []byte("terms")}, {"twofold_v1/twofold.exe", 0o755, []byte("program")}}

// e2e/install unpacks a real tar archive.
func TestAZipHoldsItsFiles(t *testing.T) {
	packed, err := packZip(sample)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil || len(archive.File) != len(sample) {
		t.Fatalf("the archive is %+v: %v", archive, err)
	}
	for i, want := range sample {
		content, err := fs.ReadFile(archive, want.path)
		if mode := archive.File[i].Mode(); err != nil || !bytes.Equal(content, want.content) || mode != want.mode {
			t.Errorf("%s holds %q with the mode %v: %v", want.path, content, mode, err)
		}
	}
}

func TestAnArchiveIsTheSameOnAnotherDay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for name, pack := range map[string]func([]file) ([]byte, error){"tar": packTar, "zip": packZip} {
			today, _ := pack(sample)
			<-time.After(24 * time.Hour)
			if tomorrow, err := pack(sample); err != nil || !bytes.Equal(today, tomorrow) {
				t.Errorf("the %s archives differ: %v", name, err)
			}
		}
	})
}

func TestNoticesCoverWhatIsLinked(t *testing.T) {
	source := fstest.MapFS{
		"LICENCE":                   {Data: []byte("the whole\n")},
		"NOTICE.txt":                {Data: []byte("with thanks")},
		"license.go":                {Data: []byte("package whole")},
		"fast/LICENSE-3RD-PARTY.md": {Data: []byte("a borrowed part")},
		"fast/hash/hash.go":         {},
		"unused/LICENSE":            {Data: []byte("not linked")},
	}
	var text bytes.Buffer
	err := writeNotices(&text, "example.org/m@v1.0.0", source, []string{"fast/hash", "fast"})
	const want = `
======== example.org/m@v1.0.0: LICENCE

the whole

======== example.org/m@v1.0.0: NOTICE.txt

with thanks

======== example.org/m@v1.0.0: fast/LICENSE-3RD-PARTY.md

a borrowed part
`
	if err != nil || text.String() != want {
		t.Errorf("the notices are %s%v", &text, err)
	}
	err = writeNotices(&text, "example.org/bare@v1.0.0", fstest.MapFS{"bare.go": {}}, []string{"."})
	if err == nil || !strings.Contains(err.Error(), "example.org/bare@v1.0.0 has no licence") {
		t.Errorf("a module without a licence gives %v", err)
	}
}

func TestBadArgumentsAreRefusedBeforeAnythingIsWritten(t *testing.T) {
	for _, bad := range []struct{ version, target, says string }{
		{"", "linux/amd64", "not a version"},
		{"release/1", "linux/amd64", "not a version"},
		{"v1 beta", "linux/amd64", "not a version"},
		{"v1.2.3", "macos/arm64", "darwin/arm64"},
	} {
		folder := t.TempDir()
		err := release(t.Context(), bad.version, folder, []string{"linux/arm64", bad.target})
		if written, _ := os.ReadDir(folder); err == nil || !strings.Contains(err.Error(), bad.says) || len(written) > 0 {
			t.Errorf("%q for %s gives %v, and writes %v", bad.version, bad.target, err, written)
		}
	}
}
