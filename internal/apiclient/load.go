package apiclient

import (
	"net/http"
	"path"
	"regexp"
)

// assetLink matches an asset's address in a page, or a module's import of its neighbour.
var assetLink = regexp.MustCompile(`"(/assets/[^"]+|\./[\w-]+\.js)"`)

// Load is what a browser with an empty cache is sent for a page, compressed.
type Load struct {
	// Size counts the page's bytes and the assets'.
	Size int
	// Assets are the replies, by path.
	Assets map[string]Reply
}

// FirstLoad gets a page, the assets that it names, and the modules that those import.
func (c *Client) FirstLoad(page string) Load {
	c.T.Helper()
	plain, compressed := c.With("Accept-Encoding", "identity"), c.With("Accept-Encoding", "gzip")
	load := Load{Size: len(compressed.Get(page).Want(http.StatusOK).Body), Assets: map[string]Reply{}}
	for queue := []string{page}; len(queue) > 0; queue = queue[1:] {
		for _, link := range assetLink.FindAllSubmatch(plain.Get(queue[0]).Body, -1) {
			asset := string(link[1])
			if !path.IsAbs(asset) {
				asset = path.Join(path.Dir(queue[0]), asset)
			}
			if _, seen := load.Assets[asset]; !seen {
				load.Assets[asset] = compressed.Get(asset).Want(http.StatusOK)
				load.Size += len(load.Assets[asset].Body)
				queue = append(queue, asset)
			}
		}
	}
	return load
}
