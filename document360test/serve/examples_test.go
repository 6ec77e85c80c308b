package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

func TestEveryExampleOfTheSpecSucceeds(t *testing.T) {
	doc, err := openapi3.NewLoader().LoadFromData(document360.Spec())
	require.NoError(t, err)
	require.NotEmpty(t, doc.Paths.Map())
	for path, item := range doc.Paths.Map() {
		for method, op := range item.Operations() {
			target, query := path, url.Values{}
			for _, p := range slices.Concat(item.Parameters, op.Parameters) {
				example := strings.Trim(fmt.Sprint(p.Value.Example), "[]")
				if p.Value.In == "path" {
					target = strings.Replace(target, "{"+p.Value.Name+"}", example, 1)
				} else if p.Value.Example != nil {
					query.Set(p.Value.Name, example)
				}
			}
			bodies := [][]byte{nil}
			if op.RequestBody != nil {
				bodies = nil
				for _, example := range op.RequestBody.Value.Content.Get("application/json").Examples {
					body, err := json.Marshal(example.Value.Value)
					require.NoError(t, err)
					bodies = append(bodies, body)
				}
			}
			assert.NotEmpty(t, bodies, "%s has no example of its request", op.OperationID)
			for _, body := range bodies {
				fake := document360test.New()
				seedExamples(fake)
				r, w := httptest.NewRequest(method, target+"?"+query.Encode(), bytes.NewReader(body)), httptest.NewRecorder()
				r.Header.Set("api_token", document360test.Token)
				r.Header.Set("Content-Type", "application/json")
				fake.ServeHTTP(w, r)
				assert.Equal(t, http.StatusOK, w.Code, "%s: %s", op.OperationID, w.Body)
			}
		}
	}
}
