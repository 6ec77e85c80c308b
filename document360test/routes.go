package document360test

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/document360/document360"
)

var contract = sync.OnceValue(func() *openapi3.T {
	doc, err := openapi3.NewLoader().LoadFromData(document360.Spec())
	if err != nil {
		panic(err)
	}
	return doc
})

func withBody[T any](run func(*store, *http.Request, T) (any, string)) operation {
	return func(s *store, r *http.Request, body []byte) (any, string) {
		var req T
		if err := json.Unmarshal(body, &req); err != nil {
			return nil, err.Error()
		}
		return run(s, r, req)
	}
}

func (f *Fake) run(w http.ResponseWriter, r *http.Request, route *routers.Route) {
	id := route.Operation.OperationID
	serve, ok := operations[id]
	if !ok {
		refuse(w, http.StatusNotImplemented, "The fake does not serve "+id+": add it to operations in document360test/operations.go.")
		return
	}
	body, err := io.ReadAll(r.Body)
	if err != nil {
		refuse(w, http.StatusBadRequest, err.Error())
		return
	}
	if problems := validate(r, body, route); problems != nil {
		refuse(w, http.StatusBadRequest, problems...)
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	result, problem := serve(&f.store, r, body)
	if problem != "" {
		refuse(w, http.StatusBadRequest, problem)
		return
	}
	envelope := map[string]any{}
	if result != nil {
		key := "result"
		if route.Operation.Responses.Status(http.StatusOK).Value.Content.Get("application/json").Schema.Value.Properties["data"] != nil {
			key = "data"
		}
		envelope[key] = result
	}
	respond(w, http.StatusOK, envelope, nil)
}

// missing holds the service's words for a required field. The validator words any other.
var missing = map[string]string{
	"access_scope":             "The AccessScope field is required.",
	"associated_reader_groups": "The AssociatedReaderGroups field is required.",
	"email_id":                 "Email Address is required.",
	"invited_by":               "The InvitedBy field is required.",
	"title":                    "The Title field is required.",
}

func validate(r *http.Request, body []byte, route *routers.Route) (problems []string) {
	var fields map[string]any
	if spec := route.Operation.RequestBody; spec != nil && json.Unmarshal(body, &fields) == nil {
		for _, name := range spec.Value.Content.Get("application/json").Schema.Value.Required {
			words, ok := missing[name]
			if ok && (fields[name] == nil || fields[name] == "") {
				problems = append(problems, words)
			}
		}
	}
	if problems != nil {
		return problems
	}

	r = r.Clone(r.Context())
	r.Body = io.NopCloser(bytes.NewReader(body))
	err := openapi3filter.ValidateRequest(r.Context(), &openapi3filter.RequestValidationInput{
		Request: r, Route: route,
		PathParams: pathParams(r, route),
		Options:    &openapi3filter.Options{AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, SkipSettingDefaults: true},
	})
	if err != nil {
		reason, _, _ := strings.Cut(err.Error(), "\n") // The rest is a dump of the schema.
		return []string{reason}
	}
	return nil
}

func pathParams(r *http.Request, route *routers.Route) map[string]string {
	values := map[string]string{}
	for _, p := range slices.Concat(route.PathItem.Parameters, route.Operation.Parameters) {
		if p.Value.In == openapi3.ParameterInPath {
			values[p.Value.Name] = r.PathValue(p.Value.Name)
		}
	}
	return values
}

func refuse(w http.ResponseWriter, status int, problems ...string) {
	errs := make([]map[string]any, len(problems))
	for i, problem := range problems {
		errs[i] = map[string]any{"description": problem, "error_code": nil, "stack_trace": nil, "custom_data": nil, "extension_data": nil}
	}
	respond(w, status, map[string]any{}, errs)
}

// respond spells the envelope out, nulls and all, as the vendor's examples do.
func respond(w http.ResponseWriter, status int, envelope map[string]any, errs []map[string]any) {
	maps.Copy(envelope, map[string]any{"success": errs == nil, "errors": errs, "warnings": nil, "information": nil, "extension_data": nil})
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(envelope)
}
