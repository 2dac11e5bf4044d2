package edge

import (
	"net/http"
	"path"
	"strings"

	"github.com/gorilla/mux"

	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/edge/route"
)

// sections keeps a gorilla/mux router for each first word of a path, since mux
// tries its routes one by one.
type sections struct {
	routers map[string]*mux.Router
	// lostPage, if set, is for a person who opens a path that no route has.
	lostPage http.Handler
}

func newSections() *sections { return &sections{routers: map[string]*mux.Router{}} }

func sectionOf(path string) string {
	start := len("/")
	if strings.HasPrefix(path, route.APIPrefix+"/") {
		start += len(route.APIPrefix)
	}
	if end := strings.IndexByte(path[min(start, len(path)):], '/'); end >= 0 {
		return path[:start+end]
	}
	return path
}

func (s *sections) add(r *route.Route, handler http.Handler) {
	section := s.routers[sectionOf(r.Path)]
	if section == nil {
		section = mux.NewRouter().SkipClean(true)
		section.NotFoundHandler = http.HandlerFunc(s.notFound)
		section.MethodNotAllowedHandler = http.HandlerFunc(api.MethodNotAllowed)
		s.routers[sectionOf(r.Path)] = section
	}
	methods := []string{r.Method}
	if r.Method == http.MethodGet && r.Access == route.Open {
		methods = append(methods, http.MethodHead)
	}
	section.Path(r.Path).Methods(methods...).Handler(handler)
}

func (s *sections) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if section := s.routers[sectionOf(r.URL.Path)]; section != nil {
		section.ServeHTTP(w, r)
		return
	}
	s.notFound(w, r)
}

func (s *sections) notFound(w http.ResponseWriter, r *http.Request) {
	opened := r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Dest") == "document"
	if opened && s.lostPage != nil && !strings.HasPrefix(r.URL.Path, "/api/") {
		s.lostPage.ServeHTTP(w, r)
		return
	}
	api.NotFound(w, r)
}

// noRoute stands in for the route that a path lacks.
var noRoute = route.Route{
	Name: "page.unknown", Method: http.MethodGet, Access: route.Public,
	Handle: func(http.ResponseWriter, *route.Request) error { return api.ErrNothingHere },
}

// withCleanPath drops spare slashes: people end an address with one, and clients
// then add another.
func withCleanPath(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, "//") || (len(r.URL.Path) > 1 && strings.HasSuffix(r.URL.Path, "/")) {
			r.URL.Path, r.URL.RawPath = path.Clean(r.URL.Path), ""
		}
		next.ServeHTTP(w, r)
	})
}

// under serves next below APP_SUBDIRECTORY. Probes work without it too, so that
// a health check needs no configuration.
func under(prefix string, next http.Handler) http.Handler {
	if prefix == "" {
		return next
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		rest, inside := strings.CutPrefix(r.URL.Path, prefix+"/")
		switch {
		case inside:
			r.URL.Path, r.URL.RawPath = "/"+rest, ""
			next.ServeHTTP(w, r)
		case r.URL.Path == "/up" || r.URL.Path == "/ready":
			next.ServeHTTP(w, r)
		case r.URL.Path == prefix || r.URL.Path == "/":
			http.Redirect(w, r, prefix+"/", http.StatusFound)
		default:
			api.NotFound(w, r)
		}
	})
}
