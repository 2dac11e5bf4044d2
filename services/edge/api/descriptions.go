package api

import (
	_ "embed"
	"net/http"

	"github.com/twofold/twofold/services/edge/route"
)

var (
	//go:embed openapi.yaml
	openAPI []byte
	//go:embed asyncapi.yaml
	asyncAPI []byte
)

// DescriptionRoutes serves the descriptions of the API and of the events.
func DescriptionRoutes() route.Group {
	return group(
		route.Route{Name: "openapi.get", Method: "GET", Path: "/openapi.yaml", Access: route.Open, Handle: serveYAML(openAPI)},
		route.Route{Name: "asyncapi.get", Method: "GET", Path: "/asyncapi.yaml", Access: route.Open, Handle: serveYAML(asyncAPI)},
	)
}

func serveYAML(document []byte) route.Handler {
	return func(w http.ResponseWriter, _ *route.Request) error {
		w.Header().Set("Content-Type", "application/yaml")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Access-Control-Allow-Origin", "*")
		_, _ = w.Write(document) // a client that has gone needs no answer
		return nil
	}
}
