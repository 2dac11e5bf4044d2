package api

import (
	_ "embed"
	"net/http"

	"github.com/twofold/twofold/services/edge/route"
)

//go:embed asyncapi.yaml
var asyncAPI []byte

// AsyncAPIRoutes serves the description of the events.
func AsyncAPIRoutes() route.Group {
	return group(route.Route{Name: "asyncapi.get", Method: "GET", Path: "/asyncapi.yaml", Access: route.Open, Handle: serveAsyncAPI})
}

func serveAsyncAPI(w http.ResponseWriter, _ *route.Request) error {
	w.Header().Set("Content-Type", "application/yaml")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Access-Control-Allow-Origin", "*")
	_, _ = w.Write(asyncAPI) // a client that has gone needs no answer
	return nil
}
