package transport_test

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"maps"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

var writes = map[string]func(context.Context, *document360.Client) error{
	http.MethodPut:  update,
	http.MethodPost: add,
	http.MethodDelete: func(ctx context.Context, client *document360.Client) error {
		_, err := client.DeleteReader(ctx, "reader-1")
		return err
	},
}

func dumping(next http.RoundTripper) roundTripper {
	return func(r *http.Request) (*http.Response, error) {
		if _, err := httputil.DumpRequestOut(r, true); err != nil {
			return nil, err
		}
		return next.RoundTrip(r)
	}
}

// retrying sends a second copy of a request whose first fails.
func retrying(first, second http.RoundTripper) roundTripper {
	return func(r *http.Request) (resp *http.Response, err error) {
		var body []byte
		if r.Body != nil {
			body, _ = io.ReadAll(r.Body)
		}
		for _, next := range []http.RoundTripper{first, second} {
			again := r.Clone(r.Context())
			if body != nil {
				again.Body = io.NopCloser(bytes.NewReader(body))
			}
			if resp, err = next.RoundTrip(again); err == nil {
				break
			}
		}
		return resp, err
	}
}

// answering reads one request from each connection, sends the reply and hangs up.
func answering(t *testing.T, arrivals *atomic.Int32, reply string) *http.Transport {
	return pipes(t, false, func(conn net.Conn) {
		if req, err := http.ReadRequest(bufio.NewReader(conn)); err == nil {
			_, _ = io.Copy(io.Discard, req.Body)
			arrivals.Add(1)
			_, _ = io.WriteString(conn, reply)
		}
		_ = conn.Close()
	})
}

func unreachable(after time.Duration) *http.Transport {
	return &http.Transport{DialContext: func(context.Context, string, string) (net.Conn, error) {
		time.Sleep(after)
		return nil, &net.OpError{Op: "dial", Err: io.ErrClosedPipe}
	}}
}

func TestADumpIsNoCopy(t *testing.T) {
	server := document360test.NewServer()
	defer server.Close()
	for name, next := range map[string]http.RoundTripper{"over a socket": &http.Transport{}, "in memory": server.HTTPClient().Transport} {
		client := server.Client(through(dumping(next)))
		for _, method := range []string{http.MethodPut, http.MethodDelete} {
			err := writes[method](t.Context(), client)
			assert.ErrorIs(t, err, document360.ErrNotFound, name)
			assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown, name)
		}
		before := len(server.Readers())
		server.FailNext(document360test.Fault{Drop: true, AfterRun: true})
		assert.ErrorIs(t, add(t.Context(), client), document360.ErrOutcomeUnknown, name)
		assert.Len(t, server.Readers(), before+1, name)
	}
}

func TestAWriteWithoutAConnectionDidNotRun(t *testing.T) {
	for name, connect := range map[string]func(*testing.T) http.RoundTripper{
		"the dial fails": func(*testing.T) http.RoundTripper { return unreachable(0) },
		"the dial hangs": func(*testing.T) http.RoundTripper { return unreachable(time.Minute) },
		"a proxy wants a password": func(t *testing.T) http.RoundTripper {
			proxied := answering(t, new(atomic.Int32), "HTTP/1.1 407 Proxy Authentication Required\r\n\r\n")
			proxied.Proxy = http.ProxyURL(&url.URL{Scheme: "http", Host: "127.0.0.1"})
			return proxied
		},
	} {
		for method, write := range writes {
			bubble(t, name+", "+method, func(t *testing.T, fake *document360test.Fake) {
				next := connect(t)
				for _, transport := range []roundTripper{next.RoundTrip, dumping(next), retrying(next, next)} {
					err := write(t.Context(), fake.Client(document360.WithBaseURL("https://127.0.0.1"), through(transport)))
					require.Error(t, err)
					assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown)
				}
				time.Sleep(time.Minute)
			})
		}
	}
}

func TestALostFirstCopyMayHaveRun(t *testing.T) {
	for name, second := range map[string]func(*testing.T) http.RoundTripper{
		"cannot dial": func(*testing.T) http.RoundTripper { return unreachable(0) },
		"gets a 429": func(t *testing.T) http.RoundTripper {
			return answering(t, new(atomic.Int32), "HTTP/1.1 429 Too Many Requests\r\n\r\n")
		},
		"gets a 400": func(t *testing.T) http.RoundTripper {
			return answering(t, new(atomic.Int32), "HTTP/1.1 400 Bad Request\r\n\r\n")
		},
	} {
		for method, write := range writes {
			bubble(t, "the second "+name+", "+method, func(t *testing.T, fake *document360test.Fake) {
				var arrivals atomic.Int32
				err := write(t.Context(), fake.Client(through(retrying(answering(t, &arrivals, ""), second(t)))))
				assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
				if method == http.MethodPost {
					assert.EqualValues(t, 1, arrivals.Load())
				}
			})
		}
	}
	bubble(t, "behind a transport that reports no connections", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Drop: true, AfterRun: true})
		refused := roundTripper(func(*http.Request) (*http.Response, error) {
			return nil, &net.OpError{Op: "dial", Err: io.ErrClosedPipe}
		})
		err := add(t.Context(), fake.Client(through(retrying(fake.HTTPClient().Transport, refused))))
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
		assert.Equal(t, 1, fake.Stats().Writes)
	})
}

func TestAPostThatCountsAsUnsentCannotBeSentLater(t *testing.T) {
	var abandoned io.Reader
	client := document360test.New().Client(document360.WithMaxRetries(0), through(func(r *http.Request) (*http.Response, error) {
		abandoned = r.Body
		return nil, &net.OpError{Op: "dial", Err: io.ErrClosedPipe}
	}))
	err := add(t.Context(), client)
	require.Error(t, err)
	require.NotErrorIs(t, err, document360.ErrOutcomeUnknown)

	body, err := io.ReadAll(abandoned)
	assert.Error(t, err)
	assert.Empty(t, body)
}

func TestMiddlewareGetsAFreshRequestAndAWholeResponse(t *testing.T) {
	for method, write := range writes {
		bubble(t, method, func(t *testing.T, fake *document360test.Fake) {
			fake.FailNext(document360test.Fault{Status: 429}, document360test.Fault{Status: 429})
			require.NoError(t, write(t.Context(), fake.Client(through(func(r *http.Request) (*http.Response, error) {
				r.Header.Add("X-Trace", "1")
				r.URL.RawQuery += "trace=1"
				assert.Equal(t, []string{"1"}, r.Header["X-Trace"])
				assert.Equal(t, "trace=1", r.URL.RawQuery)
				resp, err := fake.HTTPClient().Transport.RoundTrip(r)
				assert.Same(t, r, resp.Request)
				return resp, err
			}))))
			assert.Equal(t, 3, fake.Stats().Writes)
		})
	}
}

func TestAnyOtherChangeOfMethodIsNoRedirect(t *testing.T) {
	calls := maps.Clone(writes)
	calls[http.MethodGet] = func(ctx context.Context, client *document360.Client) error {
		_, err := client.FindReader(ctx, "reader-1")
		return err
	}
	for name, shown := range map[string]*http.Request{
		"a stub without a request": nil,
		"a stub with an empty one": {},
		"a tunnel through POST":    {Method: http.MethodPost},
	} {
		for method, call := range calls {
			bubble(t, name+", "+method, func(t *testing.T, fake *document360test.Fake) {
				assert.NoError(t, call(t.Context(), fake.Client(through(func(r *http.Request) (*http.Response, error) {
					resp, err := fake.HTTPClient().Transport.RoundTrip(r)
					resp.Request = shown
					return resp, err
				}))))
			})
		}
	}
}
