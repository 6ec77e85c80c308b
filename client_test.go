package document360_test

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func loadSpec(t *testing.T) *openapi3.T {
	doc, err := openapi3.NewLoader().LoadFromData(document360.Spec())
	require.NoError(t, err)
	return doc
}

func toJSON(t require.TestingT, value any) string {
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return string(text)
}

func fromJSON[T any](t require.TestingT, text string) (value T) {
	require.NoError(t, json.Unmarshal([]byte(text), &value))
	return value
}

func withoutNulls(value any) any {
	if object, ok := value.(map[string]any); ok {
		maps.DeleteFunc(object, func(_ string, field any) bool { return withoutNulls(field) == nil })
	}
	return value
}

func TestSpecIsValid(t *testing.T) {
	doc := loadSpec(t)
	require.NoError(t, doc.Validate(t.Context(), openapi3.EnableExamplesValidation(), openapi3.EnableSchemaDefaultsValidation()))

	update := doc.Paths.Value("/v2/Readers/{readerId}").Put
	assert.Equal(t, []string{"article", "category", "language", "none", "project", "version"},
		slices.Sorted(maps.Keys(update.RequestBody.Value.Content.Get("application/json").Examples)))
	assert.Len(t, update.Responses.Status(400).Value.Content.Get("application/json").Examples, 3)
	assert.NoError(t, doc.Components.Schemas["Envelope"].Value.VisitJSON(
		fromJSON[any](t, `{"success":true,"new":1,"warnings":[{"newer":2}]}`)), "replies may grow")
}

func TestSpecRejectsBadPayloads(t *testing.T) {
	schema := loadSpec(t).Components.Schemas["UpdateReaderRequest"].Value
	const groups, scope = `"associated_reader_groups":[]`, `"access_scope":{"access_level":3}`
	require.NoError(t, schema.VisitJSON(fromJSON[any](t, "{"+groups+","+scope+"}")))
	for name, fields := range map[string]string{
		"no groups":           scope,
		"null groups":         scope + `,"associated_reader_groups":null`,
		"empty group ID":      scope + `,"associated_reader_groups":[""]`,
		"no scope":            groups,
		"null scope":          groups + `,"access_scope":null`,
		"no level":            groups + `,"access_scope":{}`,
		"unknown level":       groups + `,"access_scope":{"access_level":99}`,
		"level by name":       groups + `,"access_scope":{"access_level":"Project"}`,
		"incomplete category": groups + `,"access_scope":{"access_level":1,"categories":[{"category_id":"c"}]}`,
		"empty language":      groups + `,"access_scope":{"access_level":4,"languages":[{"project_version_id":"v","language_code":""}]}`,
		"unknown SSO type":    groups + "," + scope + `,"sso_user_type":99`,
		"misspelt field":      groups + "," + scope + `,"firstname":"Ada"`,
	} {
		assert.Error(t, schema.VisitJSON(fromJSON[any](t, "{"+fields+"}")), name)
	}
}

// generatedClients holds the client of each package that is generated from the spec.
var generatedClients = []reflect.Type{
	reflect.TypeFor[api.ClientWithResponsesInterface](),
	reflect.TypeFor[lookup.ClientWithResponsesInterface](),
}

// invoke calls the SDK method for an operation, with body as its request.
func invoke(t *testing.T, c *document360.Client, operationID, body string) error {
	ctx := t.Context()
	switch operationID {
	case "updateReader":
		return second(c.UpdateReader(ctx, "id", fromJSON[api.UpdateReaderRequest](t, body)))
	case "addReader":
		return second(c.AddReader(ctx, fromJSON[api.AddReaderRequest](t, body)))
	case "updateReaderGroup":
		return second(c.UpdateReaderGroup(ctx, "id", fromJSON[api.UpdateReaderGroupRequest](t, body)))
	case "addReaderGroup":
		return second(c.AddReaderGroup(ctx, fromJSON[api.AddReaderGroupRequest](t, body)))
	case "deleteReader":
		return second(c.DeleteReader(ctx, "id"))
	case "deleteJWTReaders":
		return second(c.DeleteJWTReaders(ctx, "a@example.com"))
	case "deleteReaderGroup":
		return second(c.DeleteReaderGroup(ctx, "id"))
	case "getReaderGroup":
		return second(c.GetReaderGroup(ctx, "id"))
	case "listProjectVersions":
		return failure(c.ListProjectVersions(ctx))
	case "listCategories":
		return failure(c.ListCategories(ctx, "id", "en"))
	case "listTeamAccounts":
		return failure(c.ListTeamAccounts(ctx))
	case "listReaders":
		for _, err := range c.ListReaders(ctx, nil) {
			return err
		}
	case "listReaderGroups":
		for _, err := range c.ListReaderGroups(ctx, nil) {
			return err
		}
	}
	require.Fail(t, "invoke in client_test.go lacks the operation, or its listing is empty", operationID)
	return nil
}

func TestEveryExampleGoesThroughTheClient(t *testing.T) {
	for path, item := range loadSpec(t).Paths.Map() {
		for method, op := range item.Operations() {
			t.Run(op.OperationID, func(t *testing.T) {
				var body string
				if op.RequestBody != nil {
					media := op.RequestBody.Value.Content.Get("application/json")
					for name, example := range media.Examples {
						require.NoError(t, media.Schema.Value.VisitJSON(example.Value.Value), name)
						text := toJSON(t, example.Value.Value)
						client, got := script(t, result(`"new-id"`))
						err := invoke(t, client, op.OperationID, text)
						if name == "version" { // It names no version, so only the generated client sends it.
							assert.Equal(t, []string{"access_scope.project_versions"}, badFields(t, err))
							continue
						}
						require.NoError(t, err, name)
						assert.Equal(t, withoutNulls(fromJSON[any](t, text)), fromJSON[any](t, (*got)[0].body), name)
						body = text
					}
				}
				for _, status := range []string{"200", "400"} {
					media := op.Responses.Value(status).Value.Content.Get("application/json")
					for name, example := range media.Examples {
						require.NoError(t, media.Schema.Value.VisitJSON(example.Value.Value), name)
						client, got := script(t, status+" "+toJSON(t, example.Value.Value))
						err := invoke(t, client, op.OperationID, body)

						sent := (*got)[0]
						assert.Equal(t, method, sent.Method)
						assert.Equal(t, regexp.MustCompile(`\{\w+\}`).ReplaceAllString(path, "id"), sent.URL.Path)
						assert.Equal(t, "t", sent.Header.Get("api_token"))
						if status == "200" {
							assert.NoError(t, err, name)
							continue
						}
						var apiErr *document360.APIError
						require.ErrorAs(t, err, &apiErr, name)
						entries, _ := example.Value.Value.(map[string]any)["errors"].([]any)
						require.Len(t, apiErr.Errors, len(entries), name)
						for i, entry := range entries {
							assert.Equal(t, entry.(map[string]any)["description"], apiErr.Errors[i].Description)
						}
					}
				}
			})
		}
	}
}

func TestTheGeneratedClientWorksAlone(t *testing.T) {
	server := document360test.NewServer()
	defer server.Close()
	server.SeedReaders(people(1)...)
	bare := bareClient(t, server.URL, &http.Client{})

	resp, err := bare.UpdateReaderWithResponse(t.Context(), "r0", validUpdate())
	require.NoError(t, err)
	assert.True(t, resp.JSON200.Success)
	list, err := bare.ListReadersWithResponse(t.Context(), nil)
	require.NoError(t, err)
	assert.Equal(t, document360.ProjectAccess(), list.JSON200.Result[0].AccessScope)
}

// The overviews of api and lookup say this.
func TestOnlyAPlainBareMethodGivesTheStatusOfABodyThatDoesNotFit(t *testing.T) {
	const body = `{"errors":{"access_scope":["is required"]}}`
	service := &http.Client{Transport: roundTripper(func(*http.Request) (*http.Response, error) {
		header := http.Header{"Content-Type": {"application/json"}}
		return &http.Response{StatusCode: 400, Header: header, Body: io.NopCloser(strings.NewReader(body))}, nil
	})}
	bare := bareClient(t, "http://127.0.0.1", service)
	parsed, err := bare.UpdateReaderWithResponse(t.Context(), "r0", validUpdate())
	require.Error(t, err)
	assert.Nil(t, parsed)

	plain, err := bare.UpdateReader(t.Context(), "r0", validUpdate())
	require.NoError(t, err)
	assert.Equal(t, 400, plain.StatusCode)
	got, err := io.ReadAll(plain.Body)
	require.NoError(t, err)
	assert.JSONEq(t, body, string(got))
	require.NoError(t, plain.Body.Close())

	lookups, err := lookup.NewClientWithResponses("http://127.0.0.1", lookup.WithHTTPClient(service))
	require.NoError(t, err)
	versions, err := lookups.ListProjectVersionsWithResponse(t.Context())
	require.Error(t, err)
	assert.Nil(t, versions)

	plain, err = lookups.ListProjectVersions(t.Context())
	require.NoError(t, err)
	assert.Equal(t, 400, plain.StatusCode)
	require.NoError(t, plain.Body.Close())
}

func TestImportersCompileNoToolOrTestModule(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", ".").Output()
	require.NoError(t, err)
	assert.Equal(t, []string{
		"github.com/apapsch/go-jsonmerge/v2", "github.com/cenkalti/backoff/v7", "github.com/google/uuid",
		"github.com/oapi-codegen/runtime", "github.com/document360/document360",
	}, slices.Compact(slices.Sorted(strings.FieldsSeq(string(out)))))
}
