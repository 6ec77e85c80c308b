package transport_test

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

// poolSize is more connections than all the attempts and resends of one call can use up.
const poolSize = 20

// fillPool makes so many updates at once that each needs a connection of its own.
func fillPool(t *testing.T, client *document360.Client) {
	require.Zero(t, failures(poolSize, poolSize, func(_, job int) error {
		return updateNth(t.Context(), document360test.New(), client, job)
	}))
}

// thawedService resets each connection of a full pool at its next use.
type thawedService struct {
	t          *testing.T
	arrivals   atomic.Int32
	resets     atomic.Int32
	poolIsFull chan struct{}
}

// isDeadKey finds a connection's *atomic.Bool in the context of its requests.
type isDeadKey struct{}

func (s *thawedService) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	_, _ = io.Copy(io.Discard, r.Body)
	isDead := r.Context().Value(isDeadKey{}).(*atomic.Bool)
	if isDead.Load() {
		s.resets.Add(1)
		reset(s.t, w)
		return
	}
	// The first request goes alone, to learn of the quota. The next ones fill the pool.
	arrival := s.arrivals.Add(1)
	if arrival == poolSize+1 {
		close(s.poolIsFull)
	}
	if arrival > 1 && arrival <= poolSize+1 {
		isDead.Store(true)
		<-s.poolIsFull
	}
	_, _ = io.WriteString(w, created)
}

// thawedClient returns a default client whose kept connections, over loopback, look
// alive and are reset at their next use.
func thawedClient(t *testing.T) (client *document360.Client, resets *atomic.Int32) {
	service := &thawedService{t: t, poolIsFull: make(chan struct{})}
	server := httptest.NewUnstartedServer(service)
	server.Config.ConnContext = func(ctx context.Context, _ net.Conn) context.Context {
		return context.WithValue(ctx, isDeadKey{}, new(atomic.Bool))
	}
	server.Start()
	t.Cleanup(server.Close)

	client, err := document360.NewClient("secret", document360.WithBaseURL(server.URL))
	require.NoError(t, err)
	require.NoError(t, update(t.Context(), client))
	fillPool(t, client)
	return client, &service.resets
}

func reset(t *testing.T, w http.ResponseWriter) {
	conn, _, err := http.NewResponseController(w).Hijack()
	if assert.NoError(t, err) {
		assert.NoError(t, conn.(*net.TCPConn).SetLinger(0))
		assert.NoError(t, conn.Close())
	}
}

func TestDeadConnectionsCostOneAttempt(t *testing.T) {
	for _, method := range []string{http.MethodPut, http.MethodDelete} {
		t.Run(method, func(t *testing.T) {
			client, resets := thawedClient(t)
			assert.NoError(t, writes[method](t.Context(), client))
			assert.EqualValues(t, 1, resets.Load())
		})
	}
	t.Run(http.MethodPost, func(t *testing.T) {
		client, resets := thawedClient(t)
		assert.ErrorIs(t, add(t.Context(), client), document360.ErrOutcomeUnknown)
		for range 3 {
			assert.NoError(t, add(t.Context(), client))
		}
		assert.EqualValues(t, 1, resets.Load())
	})
	bubble(t, "a POST that they provably did not take", func(t *testing.T, _ *document360test.Fake) {
		base := pipes(t, false, h1)
		drop := droppable(base, errors.New("broken pipe"))
		client := defaultOver(t, base, document360.WithMaxRetries(0))
		fillPool(t, client)
		drop()
		assert.NoError(t, add(t.Context(), client))
	})
}

// closeCounter counts how often a transport is told to close its idle connections.
type closeCounter struct {
	http.RoundTripper
	closes int
}

func (c *closeCounter) CloseIdleConnections() { c.closes++ }

func TestOtherFailuresLeaveTheIdleConnectionsOpen(t *testing.T) {
	for name, connect := range map[string]func(*testing.T) http.RoundTripper{
		"a failed dial":         func(*testing.T) http.RoundTripper { return unreachable(0) },
		"a caller who gives up": func(*testing.T) http.RoundTripper { return &hanging{} },
		"a 503": func(t *testing.T) http.RoundTripper {
			return answering(t, new(atomic.Int32), "HTTP/1.1 503 Service Unavailable\r\n\r\n")
		},
	} {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			counter := &closeCounter{RoundTripper: connect(t)}
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
			defer cancel()
			require.Error(t, update(ctx, fake.Client(document360.WithHTTPClient(&http.Client{Transport: counter}))))
			assert.Zero(t, counter.closes)
		})
	}
}
