package transport_test

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

func serve(t *testing.T, handler http.HandlerFunc, opts ...document360.Option) (*document360.Client, *atomic.Int32) {
	var calls atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		calls.Add(1)
		handler(w, r)
	}))
	t.Cleanup(server.Close)
	client, err := document360.NewClient(document360test.Token, append(opts, document360.WithBaseURL(server.URL))...)
	require.NoError(t, err)
	return client, &calls
}

func TestRedirectsAreNotFollowed(t *testing.T) {
	own := &http.Client{}
	for _, code := range []int{301, 302, 303, 307, 308} {
		for _, httpClient := range []*http.Client{nil, own} {
			client, calls := serve(t, func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/elsewhere", code) },
				document360.WithHTTPClient(httpClient))
			err := update(t.Context(), client)
			assert.Equal(t, code, status(err))
			assert.ErrorContains(t, err, "redirects are not followed")
			assert.EqualValues(t, 1, calls.Load())
		}
	}
	assert.Equal(t, &http.Client{}, own)
}

func TestAWriteThatComesBackAsAGetIsNoSuccess(t *testing.T) {
	following := through(func(r *http.Request) (*http.Response, error) { return new(http.Client).Do(r) })
	for _, code := range []int{301, 302, 303} {
		for method, write := range writes {
			client, calls := serve(t, func(w http.ResponseWriter, r *http.Request) {
				if r.URL.Path != "/moved" {
					http.Redirect(w, r, "/moved", code)
					return
				}
				_, _ = w.Write([]byte(created))
			}, following)
			err := write(t.Context(), client)
			assert.ErrorContains(t, err, "follows no redirects", method)
			assert.ErrorIs(t, err, document360.ErrOutcomeUnknown, method)
			assert.EqualValues(t, 2, calls.Load(), "it is not retried")
		}
	}
}

func TestLargeRepliesAreRefused(t *testing.T) {
	for name, handler := range map[string]http.HandlerFunc{
		"declared": func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", fmt.Sprint(64<<20+1)) },
		"compressed": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			zipped, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
			_, _ = zipped.Write(make([]byte, 64<<20+1))
			_ = zipped.Close()
		},
	} {
		client, calls := serve(t, handler)
		err := update(t.Context(), client)
		assert.ErrorContains(t, err, "larger than the 64 MiB limit", name)
		assert.Equal(t, 200, status(err), name)
		assert.EqualValues(t, 1, calls.Load(), name)
	}
}

func TestACutReplyIsNoSuccess(t *testing.T) {
	for code, tries := range map[int]int32{200: 2, 400: 1} {
		client, calls := serve(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "500")
			w.WriteHeader(code)
			_, _ = w.Write([]byte(`{"success":true}`))
		}, document360.WithMaxRetries(1))
		var apiErr *document360.APIError
		require.ErrorAs(t, update(t.Context(), client), &apiErr)
		assert.Equal(t, code, apiErr.StatusCode)
		assert.JSONEq(t, `{"success":true}`, apiErr.Body)
		assert.ErrorContains(t, apiErr, "cut short")
		assert.Equal(t, tries, calls.Load())
	}
}

func TestTheTokenNeverShows(t *testing.T) {
	const token = document360test.Token
	hidden := func(t *testing.T, value any) {
		for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q"} {
			assert.NotContains(t, fmt.Sprintf(verb, value), token[:9])
		}
	}
	for _, echo := range []string{token, `fake\u002Bapi\/token==`, url.QueryEscape(token), "fake&#43;api/token&#x3D;="} {
		bubble(t, "echoed", func(t *testing.T, fake *document360test.Fake) {
			fake.FailNext(document360test.Fault{Status: 400, Body: `{"errors":[{"description":"bad ` + echo + `","custom_data":{"k":"` + echo + `"}}]}`})
			var apiErr *document360.APIError
			require.ErrorAs(t, update(t.Context(), fake.Client()), &apiErr)
			assert.EqualError(t, apiErr, "400 Bad Request: bad [redacted]")
			fields, err := json.Marshal(apiErr)
			require.NoError(t, err)
			assert.NotContains(t, string(fields), "fake")
		})
	}
	bubble(t, "across the end of the excerpt", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Status: 400, Body: strings.Repeat("x", 4096-10) + token})
		var apiErr *document360.APIError
		require.ErrorAs(t, update(t.Context(), fake.Client()), &apiErr)
		hidden(t, apiErr)
	})
	bubble(t, "in a network error", func(t *testing.T, fake *document360test.Fake) {
		cause := errors.New("malformed reply " + token)
		err := update(t.Context(), fake.Client(through(func(*http.Request) (*http.Response, error) { return nil, cause })))
		assert.ErrorIs(t, err, cause)
		hidden(t, err)
	})
	bubble(t, "in a printed client", func(t *testing.T, fake *document360test.Fake) {
		hidden(t, fake.Client())
		hidden(t, struct{ client *document360.Client }{fake.Client()})
	})
}
