package document360_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/oapi-codegen/runtime"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func TestTheRewritesOfTheGeneratedCodeStillMatch(t *testing.T) {
	for _, file := range []string{"api/api.gen.go", "api/lookup/lookup.gen.go"} {
		code, err := os.ReadFile(file)
		require.NoError(t, err)
		for _, call := range []string{".Do(", "Marshal("} {
			assert.False(t, strings.Contains(string(code), call), "%s calls %s itself: mend the gofmt lines in gen.go", file, call)
		}
	}
}

func TestTheGeneratedClientsFollowNoRedirect(t *testing.T) {
	var followed atomic.Int32
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { followed.Add(1) }))
	defer elsewhere.Close()
	server := httptest.NewServer(http.RedirectHandler(elsewhere.URL, http.StatusFound))
	defer server.Close()

	own := &http.Client{}
	for _, doer := range []api.HttpRequestDoer{nil, own} {
		readers, err := api.NewClientWithResponses(server.URL, api.WithHTTPClient(doer))
		require.NoError(t, err)
		update, err := readers.UpdateReaderWithResponse(t.Context(), "r", validUpdate())
		require.NoError(t, err)
		assert.Equal(t, http.StatusFound, update.StatusCode())

		lookups, err := lookup.NewClientWithResponses(server.URL, lookup.WithHTTPClient(doer))
		require.NoError(t, err)
		versions, err := lookups.ListProjectVersionsWithResponse(t.Context())
		require.NoError(t, err)
		assert.Equal(t, http.StatusFound, versions.StatusCode())
	}
	assert.Zero(t, followed.Load())
	assert.Nil(t, own.CheckRedirect)

	follows := &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return nil }}
	require.NoError(t, second(bareClient(t, server.URL, follows).UpdateReaderWithResponse(t.Context(), "r", validUpdate())))
	assert.EqualValues(t, 1, followed.Load(), "the caller's own policy stands")
}

func TestTheGeneratedUpdateRefusesForgottenGroups(t *testing.T) {
	_, err := api.NewUpdateReaderRequest("http://127.0.0.1/", "r", api.UpdateReaderRequest{AccessScope: document360.NoAccess()})
	assert.ErrorContains(t, err, "associated_reader_groups is nil")
}

// brokenCodec stands for one that some other part of a program has installed.
type brokenCodec struct{ runtime.JSONCodec }

func (brokenCodec) Marshal(any) ([]byte, error) {
	return nil, errors.New("the program's own codec ran")
}

func TestAProgramsOwnJSONCodecChangesNoRequest(t *testing.T) {
	runtime.SetJSONCodec(brokenCodec{})
	defer runtime.SetJSONCodec(nil)
	for name, write := range everyWrite {
		withCrowd(t, name, 1, func(t *testing.T, _ *document360test.Fake, client *document360.Client) {
			assert.NoError(t, write(t.Context(), client))
		})
	}
}

func TestNoRequestMayBeCachedAndNoErrorQuotesAQuery(t *testing.T) {
	unreachable := roundTripper(func(r *http.Request) (*http.Response, error) {
		assert.Equal(t, "no-cache, no-store", r.Header.Get("Cache-Control"))
		return nil, errors.New("no route")
	})
	nested := roundTripper((&http.Client{Transport: unreachable}).Do)
	for _, transport := range []roundTripper{unreachable, nested} {
		client := document360test.New().Client(through(transport), document360.WithMaxRetries(0))
		bare := bareClient(t, "http://127.0.0.1", &http.Client{Transport: transport})
		for _, err := range []error{
			second(client.FindReader(t.Context(), "ada@example.com")),
			second(client.DeleteJWTReaders(t.Context(), "ada@example.com")),
			second(bare.ListReadersWithResponse(t.Context(), &api.ListReadersParams{SearchEmail: new("ada@example.com")})),
		} {
			assert.ErrorContains(t, err, "no route")
			assert.ErrorContains(t, err, "/v2/Readers")
			assert.NotContains(t, err.Error(), "ada")
		}
	}
}
