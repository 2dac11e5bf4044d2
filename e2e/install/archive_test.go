package install_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"debug/buildinfo"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/twofold/twofold/e2e/harness"
)

// It is not parallel: a process forked while the binary is being unpacked would
// hold it open, and Linux would refuse to run it.
func TestTheArchiveWorksOutsideTheCheckout(t *testing.T) {
	const version = "v1.2.3"
	downloads, home := t.TempDir(), t.TempDir()
	shell{t: t, dir: harness.Root()}.run("make", "dist", "VERSION="+version, "DIST="+downloads, "TARGETS="+runtime.GOOS+"/"+runtime.GOARCH)

	name := fmt.Sprintf("twofold_%s_%s_%s", version, runtime.GOOS, runtime.GOARCH)
	archive := read(t, downloads, name+".tar.gz")
	if got, want := read(t, downloads, "SHA256SUMS"), fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(archive), name); string(got) != want {
		t.Fatalf("the checksum file holds %q, want %q", got, want)
	}
	unpack(t, archive, home)
	folder := filepath.Join(home, name)
	expectTerms(t, folder)
	expectToWork(t, filepath.Join(folder, "twofold"), version)
}

// expectTerms expects Twofold's licence, and that of every module in the binary.
func expectTerms(t *testing.T, folder string) {
	t.Helper()
	if !bytes.Equal(read(t, folder, "LICENSE"), read(t, harness.Root(), "LICENSE")) {
		t.Error("the archive has another licence")
	}
	info, err := buildinfo.ReadFile(filepath.Join(folder, "twofold"))
	must(t, err)
	if len(info.Deps) == 0 {
		t.Error("the binary names no module")
	}
	notices := string(read(t, folder, "NOTICES.txt"))
	for _, module := range info.Deps {
		if !strings.Contains(notices, " "+module.Path+"@"+module.Version+": ") {
			t.Errorf("the notices leave out %s", module.Path)
		}
	}
}

func unpack(t *testing.T, archive []byte, into string) {
	t.Helper()
	plain, err := gzip.NewReader(bytes.NewReader(archive))
	must(t, err)
	for members := tar.NewReader(plain); ; {
		header, err := members.Next()
		if errors.Is(err, io.EOF) {
			return
		}
		must(t, err)
		content, err := io.ReadAll(members)
		must(t, err)
		path := filepath.Join(into, header.Name)
		must(t, os.MkdirAll(filepath.Dir(path), 0o700))
		must(t, os.WriteFile(path, content, header.FileInfo().Mode()))
	}
}

func read(t *testing.T, folder, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(folder, name))
	must(t, err)
	return content
}
