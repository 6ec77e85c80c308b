package contract

import (
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func load(t *testing.T, spec []byte) *openapi3.T {
	doc, err := openapi3.NewLoader().LoadFromData(spec)
	require.NoError(t, err)
	return doc
}

// vendorSpec returns the Readers part of the vendor's swagger, and the lookups.
func vendorSpec(t *testing.T) *openapi3.T {
	path := os.Getenv("VENDOR_SPEC")
	if path == "" {
		t.Skip("VENDOR_SPEC is not set")
	}
	spec, err := os.ReadFile(path)
	require.NoError(t, err)
	doc := load(t, spec)
	for path := range doc.Paths.Map() {
		switch {
		case strings.HasPrefix(path, "/v2/Readers"):
		case slices.Contains([]string{"/v2/ProjectVersions", "/v2/ProjectVersions/{projectVersionId}/categories", "/v2/Teams"}, path):
			doc.Paths.Set(path, &openapi3.PathItem{Get: doc.Paths.Value(path).Get})
		default:
			doc.Paths.Delete(path)
		}
	}
	return doc
}

// node is a part of a spec: an operation, a parameter, a body or a field.
type node struct {
	facts map[string]any
	parts map[string]node
}

func operations(doc *openapi3.T) node {
	root := node{parts: map[string]node{}}
	for path, item := range doc.Paths.Map() {
		for method, op := range item.Operations() {
			parts := map[string]node{}
			for _, p := range slices.Concat(item.Parameters, op.Parameters) {
				parts[p.Value.In+":"+p.Value.Name] = schema(p.Value.Schema, p.Value.Required)
			}
			if body := op.RequestBody; body != nil {
				parts["request"] = content(body.Value.Content, body.Value.Required)
			}
			for status, response := range op.Responses.Map() {
				parts[status] = content(response.Value.Content, false)
			}
			root.parts[method+" "+path] = node{parts: parts}
		}
	}
	return root
}

func content(media openapi3.Content, required bool) node {
	n := node{facts: map[string]any{}}
	if json := media.Get("application/json"); json != nil {
		n = schema(json.Schema, required)
	}
	n.facts["media"] = slices.Sorted(maps.Keys(media))
	return n
}

// schema stops where a schema recurs within itself.
func schema(ref *openapi3.SchemaRef, required bool, within ...*openapi3.Schema) node {
	s, nullable := ref.Value, ref.Value.Nullable
	if len(s.AllOf) == 1 { // the vendor's way to annotate a reference
		s = s.AllOf[0].Value
	}
	if slices.Contains(within, s) {
		return node{facts: map[string]any{"recurs": true}}
	}
	within = append(slices.Clip(within), s)
	n := node{parts: map[string]node{}, facts: map[string]any{
		"type": s.Type.Slice(), "format": s.Format, "enum": s.Enum, "default": s.Default, "pattern": s.Pattern,
		"required": required, "nullable": nullable, "minLength": s.MinLength, "minItems": s.MinItems, "minimum": "none",
		"closed": s.AdditionalProperties.Has != nil && !*s.AdditionalProperties.Has,
	}}
	if s.Min != nil {
		n.facts["minimum"] = *s.Min
	}
	for name, field := range s.Properties {
		n.parts[name] = schema(field, slices.Contains(s.Required, name), within...)
	}
	if s.Items != nil {
		n.parts["[]"] = schema(s.Items, false, within...)
	}
	return n
}

func differences(at string, ours, vendor node) (lines []string) {
	for name, value := range ours.facts {
		if a, b := fmt.Sprint(value), fmt.Sprint(vendor.facts[name]); a != b {
			lines = append(lines, fmt.Sprintf("%s: %s: ours %q, vendor %q", at, name, a, b))
		}
	}
	for name, part := range ours.parts {
		if theirs, ok := vendor.parts[name]; ok {
			lines = append(lines, differences(strings.TrimSpace(at+" "+name), part, theirs)...)
		} else {
			lines = append(lines, strings.TrimSpace(at+" "+name+": only ours"))
		}
	}
	for name := range vendor.parts {
		if _, ok := ours.parts[name]; !ok {
			lines = append(lines, strings.TrimSpace(at+" "+name+": only the vendor's"))
		}
	}
	slices.Sort(lines)
	return lines
}

func TestDifferencesAreFound(t *testing.T) {
	ours := operations(load(t, document360.Spec()))
	assert.Empty(t, differences("", ours, ours))
	for want, spec := range map[string]string{
		`PUT /v2/Readers/{readerId} request sso_user_type: enum: ours "[0 1 2]", vendor "[0 1]"`: mutate(t, "enum: [0, 1, 2]\n", "enum: [0, 1]\n"),
		`GET /v2/Readers query:searchEmail: type: ours "[string]", vendor "[integer]"`:           mutate(t, "schema: {type: string}", "schema: {type: integer}"),
		`GET /v2/Readers 200 result [] mail: only the vendor's`:                                  mutate(t, "        email:\n", "        mail:\n"),
		`DELETE /v2/Readers/JWT: only ours`:                                                      mutate(t, "/v2/Readers/JWT:", "/v2/Readers/Other:"),
	} {
		assert.Contains(t, differences("", ours, operations(load(t, []byte(spec)))), want)
	}
}

func TestVendorDifferencesAreIntended(t *testing.T) {
	ours, vendor := operations(load(t, document360.Spec())), operations(vendorSpec(t))
	found := differences("", ours, vendor)
	// The vendor shows one bare reader for the listing, so compare that with ours too.
	page := func(n node) node { return n.parts["GET /v2/Readers"].parts["200"] }
	found = append(found, differences("Reader", page(ours).parts["result"].parts["[]"], page(vendor))...)

	list, err := os.ReadFile("vendor-differences.txt")
	require.NoError(t, err)
	for line := range strings.Lines(string(list)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			before := len(found)
			found = slices.DeleteFunc(found, regexp.MustCompile("^(?:"+line+")$").MatchString)
			assert.Less(t, len(found), before, "vendor-differences.txt lists what no longer differs: %s", line)
		}
	}
	for _, line := range found {
		t.Errorf("not in vendor-differences.txt: %s", line)
	}
}

func TestVendorSchemasAcceptOurRequests(t *testing.T) {
	vendor, fake, mux := vendorSpec(t), document360test.New(), http.NewServeMux()
	unseen := map[string]bool{}
	for path, item := range vendor.Paths.Map() {
		for method, op := range item.Operations() {
			unseen[method+" "+path] = true
			mux.HandleFunc(method+" "+path, func(w http.ResponseWriter, r *http.Request) {
				delete(unseen, r.Pattern)
				assert.NoError(t, openapi3filter.ValidateRequest(r.Context(), &openapi3filter.RequestValidationInput{
					Request: r, Route: &routers.Route{Spec: vendor, Path: path, PathItem: item, Method: method, Operation: op},
					PathParams: map[string]string{"readerId": r.PathValue("readerId"), "groupId": r.PathValue("groupId"), "projectVersionId": r.PathValue("projectVersionId")},
					Options:    &openapi3filter.Options{AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, SkipSettingDefaults: true},
				}), r.Pattern)
				fake.ServeHTTP(w, r)
			})
		}
	}
	server := httptest.NewServer(mux)
	defer server.Close()
	c, err := document360.NewClient(document360test.Token, document360.WithBaseURL(server.URL))
	require.NoError(t, err)
	ctx, ok := t.Context(), func(_ any, err error) { require.NoError(t, err) }

	for _, scope := range []*api.AccessScope{
		document360.NoAccess(), document360.ArticleAccess(), document360.ProjectAccess(), document360.VersionAccess("v"),
		document360.CategoryAccess(api.CategoryScope{ProjectVersionID: "v", CategoryID: "c", LanguageCode: "en"}),
		document360.LanguageAccess(api.LanguageScope{ProjectVersionID: "v", LanguageCode: "en"}),
	} {
		fake.SeedReaders(api.Reader{ReaderID: "r"})
		ok(c.UpdateReader(ctx, "r", api.UpdateReaderRequest{AssociatedReaderGroups: []string{}, AccessScope: scope}))
		ok(c.AddReader(ctx, api.AddReaderRequest{EmailID: "jwt@example.com", InvitedBy: "admin", AccessScope: scope}))
		group, err := c.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "A", AccessScope: scope})
		require.NoError(t, err)
		ok(c.UpdateReaderGroup(ctx, group, api.UpdateReaderGroupRequest{
			Title: "B", Description: new("D"), AssociatedReaders: []string{}, AssociatedInvitedSSOUsers: []string{}, AccessScope: document360.NoAccess(),
		}))
		ok(c.AddReader(ctx, api.AddReaderRequest{
			EmailID: "sso@example.com", InvitedBy: "admin", AccessScope: document360.NoAccess(), FirstName: new("A"), LastName: new("B"),
			AssociatedReaderGroups: []string{"g"}, IsSSOUser: new(true), SchemeName: new("staff"), SkipSSOInvitationEmail: new(true),
		}))
		ok(c.EditReader(ctx, "sso@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
			next.FirstName, next.AccessScope = new("C"), scope
			return nil
		}))
		ok(nil, c.AddGroupMembers(ctx, group, fake.Readers()...))
		for g, err := range c.ListReaderGroups(ctx, &document360.ListReaderGroupsOptions{ExcludeReaders: true}) {
			ok(g, err)
		}
		ok(c.DeleteReaderGroup(ctx, group))
		ok(c.DeleteReader(ctx, "r"))
		ok(c.DeleteJWTReaders(ctx, "jwt@example.com", "sso@example.com"))
	}
	fake.SeedProjectVersions(lookup.ProjectVersion{ID: "v", LanguageVersions: []lookup.Language{{Code: "en"}}})
	fake.SeedCategories("v", "en", lookup.Category{Name: "C"})
	ok(c.FindCategory(ctx, "v", "en", "C"))
	for account, err := range c.ListTeamAccounts(ctx) {
		ok(account, err)
	}
	assert.Empty(t, unseen)
}
