package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/edge/route"
)

//go:embed assets
var assetFiles embed.FS

// The machine's own table of types may be missing or wrong.
var assetTypes = map[string]string{
	".css": "text/css; charset=utf-8",
	".js":  "text/javascript; charset=utf-8",
	".svg": "image/svg+xml",
}

type asset struct {
	plain      []byte
	compressed func() []byte
}

// assetSet is served under one hash of all its content, so that modules can
// import each other by relative paths and still be cached for good.
type assetSet struct {
	hash  string
	files map[string]asset
}

var assets = sync.OnceValue(func() assetSet {
	set, hash := assetSet{files: map[string]asset{}}, sha256.New()
	_ = fs.WalkDir(assetFiles, "assets", func(name string, _ fs.DirEntry, _ error) error { // embedded files always read
		if _, served := assetTypes[path.Ext(name)]; served {
			content, _ := assetFiles.ReadFile(name)
			_, _ = fmt.Fprintf(hash, "%s %d %s", name, len(content), content)
			set.files[strings.TrimPrefix(name, "assets/")] = asset{content, sync.OnceValue(func() []byte { return compress(content) })}
		}
		return nil
	})
	set.hash = hex.EncodeToString(hash.Sum(nil)[:6])
	return set
})

func compress(content []byte) []byte {
	var compressed bytes.Buffer
	compressor, _ := gzip.NewWriterLevel(&compressed, gzip.BestCompression) // the level is valid
	_, _ = compressor.Write(content)                                        // a buffer takes everything
	_ = compressor.Close()
	return compressed.Bytes()
}

func (s assetSet) address(site config.Site, name string) (string, error) {
	if _, exists := s.files[name]; !exists {
		return "", fmt.Errorf("there is no asset %q", name)
	}
	return site.Path("/assets/" + s.hash + "/" + name), nil
}

// AssetRoutes serves the stylesheets, scripts and pictures.
func AssetRoutes() route.Group {
	return route.Group{Fail: api.Fail, Routes: []route.Route{
		{Name: "page.asset", Method: http.MethodGet, Path: "/assets/{hash}/{name:.+}", Access: route.Open, Handle: serveAsset},
	}}
}

func serveAsset(w http.ResponseWriter, r *route.Request) error {
	file, exists := assets().files[r.Var("name")]
	if !exists {
		api.NotFound(w, r.Request)
		return nil
	}
	header, body := w.Header(), file.plain
	// While a cluster is upgraded, another node's page may ask for another hash.
	header.Set("Cache-Control", "no-store")
	if r.Var("hash") == assets().hash {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	header.Set("Content-Type", assetTypes[path.Ext(r.Var("name"))])
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Vary", "Accept-Encoding")
	if acceptsGzip(r.Request) {
		header.Set("Content-Encoding", "gzip")
		body = file.compressed()
	}
	header.Set("Content-Length", strconv.Itoa(len(body)))
	_, _ = w.Write(body) // a client that has gone is nobody's fault
	return nil
}
