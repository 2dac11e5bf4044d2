package icons_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/gif"
	"image/jpeg"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/image/bmp"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestAnUploadIsJudgedByItsContentAndServedToAnyone(t *testing.T) {
	t.Parallel()
	s := start(t)
	canvas := image.NewGray(image.Rect(0, 0, 4, 4))
	var asJPEG, asGIF, asBMP bytes.Buffer
	must(t, errors.Join(jpeg.Encode(&asJPEG, canvas, nil), gif.Encode(&asGIF, canvas, nil), bmp.Encode(&asBMP, canvas)))
	asWebP, err := os.ReadFile("../../platform/qr/testdata/code.webp")
	must(t, err)

	for _, c := range []struct {
		extension, mediaType string
		data                 []byte
	}{
		{"png", "image/png", drawing(1)},
		{"jpg", "image/jpeg", asJPEG.Bytes()},
		{"gif", "image/gif", asGIF.Bytes()},
		{"bmp", "image/bmp", asBMP.Bytes()},
		{"webp", "image/webp", asWebP},
	} {
		name := upload(s.bo, c.data)
		if !regexp.MustCompile(`^[A-Za-z0-9]{40}\.` + c.extension + `$`).MatchString(name) {
			t.Errorf("a %s is named %q", c.extension, name)
		}
		s.serves(name, c.data)
		if got := s.Do(http.MethodHead, "/storage/icons/"+name, nil).Want(http.StatusOK).Header.Get("Content-Type"); got != c.mediaType {
			t.Errorf("a %s is served as %q", c.extension, got)
		}
		s.NeverStoredPlain(name)
	}
	s.Upload("/api/v1/icons", "icon", drawing(1), nil).Want(http.StatusUnauthorized)
}

func TestAnSVGIsCleanedAndSandboxed(t *testing.T) {
	t.Parallel()
	s := start(t)
	name := upload(s.bo, []byte(`<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"><script>alert(2)</script>
		<image href="https://example.org/pixel.png"/><circle r="4"/></svg>`))

	icon := s.Get("/storage/icons/" + name).Want(http.StatusOK).Says("<circle")
	if bytes.Contains(icon.Body, []byte("alert")) || bytes.Contains(icon.Body, []byte("example.org")) {
		t.Errorf("the SVG is served as %s", icon.Body)
	}
	for _, reply := range []apiclient.Reply{icon, s.Get("/storage/noicon.svg").Want(http.StatusOK).Says("<svg")} {
		policy := strings.Split(reply.Header.Get("Content-Security-Policy"), "; ")
		if !slices.Contains(policy, "sandbox") || !slices.Contains(policy, "default-src 'none'") {
			t.Errorf("the policy is %q", policy)
		}
		if reply.Header.Get("Content-Type") != "image/svg+xml" || reply.Header.Get("X-Content-Type-Options") != "nosniff" {
			t.Errorf("the headers are %v", reply.Header)
		}
	}
}

// hugeCanvas is a small PNG whose header claims 64 megapixels.
func hugeCanvas() []byte {
	data := drawing(1)
	binary.BigEndian.PutUint32(data[16:], 8000)
	binary.BigEndian.PutUint32(data[20:], 8000)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return data
}

func TestABadUploadIsRefusedWithItsCause(t *testing.T) {
	t.Parallel()
	s := start(t)
	for cause, data := range map[string][]byte{
		"required":      nil,
		"not a png":     []byte("<html>a page</html>"),
		"damaged":       []byte(`<svg xmlns="http://www.w3.org/2000/svg"><g></svg`),
		"2 MiB":         padded(1, 2<<20+1),
		"50 megapixels": hugeCanvas(),
	} {
		s.bo.Upload("/api/v1/icons", "icon", data, nil).Refuses("icon").Says(cause)
	}
	s.bo.Post("/api/v1/icons", apiclient.Fields{"icon": "logo.png"}).Refuses("icon")

	patient := s.bo.With("Expect", "100-continue")
	patient.HTTP = &http.Client{Jar: s.bo.HTTP.Jar, Transport: &http.Transport{ExpectContinueTimeout: time.Minute}}
	patient.Upload("/api/v1/icons", "icon", make([]byte, 32<<20+1), nil).Want(http.StatusRequestEntityTooLarge).Says("32 MiB")
	s.holds(0)
}

func TestTheLargestIconIsTaken(t *testing.T) {
	t.Parallel()
	inBothStores(t, func(t *testing.T, s *site) {
		data := padded(1, 2<<20)
		name := upload(s.bo, data)
		s.serves(name, data)
		if s.objectCount() > 0 {
			s.emptyFolder()
			s.serves(name, data)
		}
	})
}

func TestEachUserHasAQuota(t *testing.T) {
	t.Parallel()
	s := start(t, twofoldtest.Env("ICON_QUOTA_MIB", "1"))
	first, second := upload(s.bo, padded(1, 512<<10)), upload(s.bo, padded(2, 512<<10))

	s.bo.Upload("/api/v1/icons", "icon", drawing(3), nil).Want(http.StatusRequestEntityTooLarge).Says("1 MiB")
	s.holds(0, first, second)
	upload(s.ada, drawing(3))

	s.bo.Delete("/api/v1/icons/" + first).Want(http.StatusNoContent)
	upload(s.bo, drawing(3))
}

func TestOnlyIconsThatTheLogKnowsAreServed(t *testing.T) {
	t.Parallel()
	s := start(t)
	name := upload(s.bo, drawing(1))
	must(t, os.WriteFile(s.path("stray.png"), drawing(2), 0o600))
	must(t, os.WriteFile(s.path(name), drawing(3), 0o600))

	for _, path := range []string{"stray.png", name, "..%2Fmaster.key", "../master.key"} {
		s.Get("/storage/icons/" + path).Want(http.StatusNotFound)
	}
}

func TestAFailedWriteLeavesNoIcon(t *testing.T) {
	t.Parallel()
	s := start(t)
	must(t, os.WriteFile(s.Data.Icons(), []byte("in the folder's way"), 0o600))

	s.bo.Upload("/api/v1/icons", "icon", drawing(1), nil).Want(http.StatusServiceUnavailable).Says("could not be stored")
	if stored := twofoldtest.EventsOf[events.IconStored](s.Server); len(stored) != 1 || !stored[0].Erased {
		t.Errorf("the log holds %v, want one erased icon", stored)
	}
}
