package document360test

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
)

func send(fake *Fake, method, target string) *httptest.ResponseRecorder {
	r, w := httptest.NewRequest(method, target, nil), httptest.NewRecorder()
	r.Header.Set("api_token", Token)
	fake.ServeHTTP(w, r)
	return w
}

func TestThePathWhoseLiteralSegmentComesFirstWins(t *testing.T) {
	doc, err := openapi3.NewLoader().LoadFromData(document360.Spec())
	require.NoError(t, err)
	doc.AddOperation("/v2/Readers/{readerId}/below", http.MethodGet, &openapi3.Operation{OperationID: "getBelow"})
	doc.AddOperation("/v2/Readers/{readerId}/below", http.MethodPost, &openapi3.Operation{OperationID: "addBelow"})
	fake := New()
	fake.paths = pathsOf(doc)

	assert.Contains(t, send(fake, "GET", "/v2/Readers/r/below").Body.String(), "getBelow")
	assert.Contains(t, send(fake, "GET", "/v2/Readers/groups/below").Body.String(), noSuchGroup)
	assert.Contains(t, send(fake, "POST", "/v2/Readers/groups/below").Body.String(), "addBelow", "a group has no POST")
}

func TestOddPathsAndMethods(t *testing.T) {
	for _, tc := range []struct {
		method, target string
		status         int
		says, allows   string
	}{
		{"GET", "/v2/Nothing", 404, "404 page not found", ""},
		{"GET", "/v2/Teams/", 404, "404 page not found", ""},
		{"GET", "/v2//Teams", 307, "/v2/Teams", ""},
		{"HEAD", "/v2/Teams", 200, "", ""},
		{"PATCH", "/v2/Teams", 405, "Method Not Allowed", "GET, HEAD"},
		{"PATCH", "/v2/Readers/groups", 405, "Method Not Allowed", "DELETE, GET, HEAD, POST, PUT"},
		{"DELETE", "/v2/Readers/groups", 400, noSuchReader, ""},
		{"DELETE", "/v2/Readers/groups%2Fg", 400, noSuchReader, ""},
	} {
		w := send(New(), tc.method, tc.target)
		assert.Equal(t, tc.status, w.Code, "%+v", tc)
		assert.Contains(t, w.Body.String(), tc.says, "%+v", tc)
		assert.Equal(t, tc.allows, w.Header().Get("Allow"), "%+v", tc)
	}
}
