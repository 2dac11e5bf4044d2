package api

import (
	"net/http"
	"strconv"

	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/services/edge/route"
)

// iconPolicy makes an SVG that is opened as a page run nothing, load nothing and
// belong to no origin, should anything ever get past its cleaning.
const iconPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"

// iconPlaceholder is a grey that shows on both a light and a dark page.
const iconPlaceholder = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 48 48" width="48" height="48" fill="none" stroke="#858b94" stroke-width="3" stroke-linecap="round">` +
	`<rect x="4" y="4" width="40" height="40" rx="10"/><circle cx="24" cy="20" r="5"/><path d="M24 25v9"/></svg>`

func (a iconsAPI) show(w http.ResponseWriter, r *route.Request) error {
	image, err := a.icons.Picture(r.Context(), r.Var("filename"))
	if err != nil {
		w.Header().Set("Cache-Control", "no-store")
		return err
	}
	serveIcon(w, image.MIME, image.Data)
	return nil
}

func showIconPlaceholder(w http.ResponseWriter, _ *route.Request) error {
	serveIcon(w, picture.MIME("svg"), []byte(iconPlaceholder))
	return nil
}

func serveIcon(w http.ResponseWriter, mediaType string, data []byte) {
	header := w.Header()
	header.Set("Content-Type", mediaType)
	header.Set("Content-Length", strconv.Itoa(len(data)))
	header.Set("Content-Security-Policy", iconPolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	// A name's picture never changes, but a shared cache would outlast its deletion.
	header.Set("Cache-Control", "private, max-age=86400, immutable")
	// Browser extensions show icons on pages of their own.
	header.Set("Cross-Origin-Resource-Policy", "cross-origin")
	header.Set("Access-Control-Allow-Origin", "*")
	_, _ = w.Write(data) // a client that has gone needs no answer
}
