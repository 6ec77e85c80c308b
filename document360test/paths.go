package document360test

import (
	"maps"
	"net/http"
	"slices"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/routers"
)

// OpenAPI allows two paths that both match a URL, such as /v2/Readers/groups/{groupId}
// and /v2/Readers/{readerId}/activity, but a ServeMux panics if it is given both.
// So each request gets a ServeMux with only the best path for each method.

// apiPath is one path of the contract.
type apiPath struct {
	routes  []*routers.Route // one for each method
	matcher *http.ServeMux   // knows this path alone
}

// pathsOf puts a path with a literal segment before one with a parameter in its
// place. Sorting does that, since "{" comes after every letter and digit.
func pathsOf(doc *openapi3.T) []apiPath {
	var paths []apiPath
	for _, template := range slices.Sorted(maps.Keys(doc.Paths.Map())) {
		path := apiPath{matcher: http.NewServeMux()}
		path.matcher.Handle(template, http.NotFoundHandler())
		item := doc.Paths.Value(template)
		for method, op := range item.Operations() {
			path.routes = append(path.routes, &routers.Route{Spec: doc, Path: template, PathItem: item, Method: method, Operation: op})
		}
		paths = append(paths, path)
	}
	return paths
}

func (p apiPath) matches(r *http.Request) bool {
	_, pattern := p.matcher.Handler(r)
	return pattern != ""
}

// muxFor returns a ServeMux that runs r's operation, or refuses its path or method.
func (f *Fake) muxFor(r *http.Request) *http.ServeMux {
	mux := http.NewServeMux()
	hasMethod := map[string]bool{}
	for _, path := range f.paths {
		if !path.matches(r) {
			continue
		}
		for _, route := range path.routes {
			if hasMethod[route.Method] {
				continue
			}
			hasMethod[route.Method] = true
			mux.HandleFunc(route.Method+" "+route.Path, func(w http.ResponseWriter, r *http.Request) { f.run(w, r, route) })
		}
	}
	return mux
}
