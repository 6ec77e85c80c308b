package transport_test

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

// pipes returns a transport whose connections are in memory, each with serve at
// its other end.
func pipes(t *testing.T, http2 bool, serve func(net.Conn)) *http.Transport {
	protocols := new(http.Protocols)
	protocols.SetHTTP1(!http2)
	protocols.SetUnencryptedHTTP2(http2)
	return &http.Transport{Protocols: protocols, DialContext: func(context.Context, string, string) (net.Conn, error) {
		client, server := net.Pipe()
		// net/http can dial a spare connection once the test is over, too late for t.Cleanup.
		context.AfterFunc(t.Context(), func() { _ = server.Close() })
		go serve(server)
		return client, nil
	}}
}

// defaultOver returns a client with the SDK's own HTTP client, built from base.
func defaultOver(t *testing.T, base *http.Transport, opts ...document360.Option) *document360.Client {
	defer func(standard http.RoundTripper) { http.DefaultTransport = standard }(http.DefaultTransport)
	http.DefaultTransport = base
	client, err := document360.NewClient("secret", append(opts, document360.WithBaseURL("http://127.0.0.1"))...)
	require.NoError(t, err)
	return client
}

// The HTTP/2 frame types and flags that these tests need.
const (
	data, headers, rstStream, settings, ping, goAway = 0, 1, 3, 4, 6, 7
	endStream, ack, endHeaders                       = 1, 1, 4
)

type frameWriter func(kind, flags byte, stream uint32, payload ...byte)

// h2 speaks just enough HTTP/2 to hand each whole request to answer.
func h2(answer func(write frameWriter, stream uint32)) func(net.Conn) {
	return func(conn net.Conn) {
		write := func(kind, flags byte, stream uint32, payload ...byte) {
			_, _ = conn.Write(append(binary.BigEndian.AppendUint32([]byte{0, 0, byte(len(payload)), kind, flags}, stream), payload...))
		}
		in, head := bufio.NewReader(conn), make([]byte, 9)
		_, _ = in.Discard(len("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"))
		write(settings, 0, 0)
		for {
			if _, err := io.ReadFull(in, head); err != nil {
				return
			}
			payload := make([]byte, binary.BigEndian.Uint32(head)>>8)
			_, _ = io.ReadFull(in, payload)
			if head[3] == ping {
				go write(ping, ack, 0, payload...)
			} else if head[3] <= headers && head[4]&endStream != 0 {
				go answer(write, binary.BigEndian.Uint32(head[5:]))
			}
		}
	}
}

const created = `{"success":true,"result":"id"}`

func succeed(write frameWriter, stream uint32) {
	write(headers, endHeaders, stream, 0x88) // :status 200
	write(data, endStream, stream, []byte(created)...)
}

func protocolError(write frameWriter, stream uint32) { write(rstStream, 0, stream, 0, 0, 0, 1) }

func TestAPostArrivesOnceUnlessItCertainlyDidNotRun(t *testing.T) {
	for name, tc := range map[string]struct {
		first    func(frameWriter, uint32)
		arrivals int32
	}{
		"PROTOCOL_ERROR": {protocolError, 1},
		"REFUSED_STREAM": {func(write frameWriter, stream uint32) { write(rstStream, 0, stream, 0, 0, 0, 7) }, 2},
		"GOAWAY":         {func(write frameWriter, _ uint32) { write(goAway, 0, 0, make([]byte, 8)...) }, 2},
	} {
		for _, own := range []bool{false, true} {
			bubble(t, name, func(t *testing.T, _ *document360test.Fake) {
				var arrivals atomic.Int32
				base := pipes(t, true, h2(func(write frameWriter, stream uint32) {
					if arrivals.Add(1) == 1 {
						tc.first(write, stream)
					} else {
						succeed(write, stream)
					}
				}))
				var opts []document360.Option
				if own {
					opts = append(opts, document360.WithHTTPClient(&http.Client{Transport: base}))
				}
				if tc.arrivals == 2 {
					opts = append(opts, document360.WithMaxRetries(0))
				}
				err := add(t.Context(), defaultOver(t, base, opts...))
				assert.Equal(t, tc.arrivals, arrivals.Load())
				if tc.arrivals == 1 {
					assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
				} else {
					assert.NoError(t, err)
				}
			})
		}
	}
}

func TestADeleteThatNetHTTPResendsIsUncertain(t *testing.T) {
	bubble(t, "", func(t *testing.T, _ *document360test.Fake) {
		var arrivals atomic.Int32
		client := defaultOver(t, pipes(t, true, h2(func(write frameWriter, stream uint32) {
			if arrivals.Add(1) == 1 {
				protocolError(write, stream)
				return
			}
			write(headers, endHeaders, stream, 0x8c) // :status 400
			write(data, endStream, stream, []byte(`{"success":false,"errors":[{"description":"The reader id is invalid."}]}`)...)
		})))
		_, err := client.DeleteReader(t.Context(), "id")
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
		assert.NotErrorIs(t, err, document360.ErrNotFound)
	})
}

// h1 answers each request after a second.
func h1(conn net.Conn) {
	for in := bufio.NewReader(conn); ; {
		req, err := http.ReadRequest(in)
		if err != nil {
			return
		}
		_, _ = io.Copy(io.Discard, req.Body)
		time.Sleep(time.Second)
		_, _ = io.WriteString(conn, "HTTP/1.1 200 OK\r\nContent-Length: 30\r\n\r\n"+created)
	}
}

// mortal is a connection that stops writing once a drop is counted.
type mortal struct {
	net.Conn
	born  int32
	drops *atomic.Int32
	err   error // nil for silence
}

func (m mortal) Write(p []byte) (int, error) {
	switch {
	case m.drops.Load() == m.born:
		return m.Conn.Write(p)
	case m.err != nil:
		return 0, m.err
	}
	return len(p), nil
}

// droppable returns a function that kills the connections that base has made so far.
func droppable(base *http.Transport, with error) (drop func()) {
	dial, drops := base.DialContext, new(atomic.Int32)
	base.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		return mortal{conn, drops.Load(), drops, with}, err
	}
	return func() { drops.Add(1) }
}

func TestAPostOnADeadConnectionIsResent(t *testing.T) {
	bubble(t, "", func(t *testing.T, _ *document360test.Fake) {
		base := pipes(t, false, h1)
		drop, client := droppable(base, errors.New("broken pipe")), defaultOver(t, base, document360.WithMaxRetries(0))
		require.NoError(t, add(t.Context(), client))
		drop()
		assert.NoError(t, add(t.Context(), client))
	})
}

func TestSilentConnectionsAreGivenUp(t *testing.T) {
	for name, tc := range map[string]struct {
		http2           bool
		timeout, within time.Duration
		calls           int
	}{
		"HTTP/2":                {true, 30 * time.Second, 21 * time.Second, 5},
		"HTTP/2, short timeout": {true, 3 * time.Second, 3 * time.Second, 5},
		"HTTP/1, many idle":     {false, 30 * time.Second, 32 * time.Second, 1},
	} {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			base := pipes(t, tc.http2, map[bool]func(net.Conn){true: h2(succeed), false: h1}[tc.http2])
			drop, client := droppable(base, nil), defaultOver(t, base, document360.WithTimeout(tc.timeout))
			burst := func(n int) {
				assert.Zero(t, failures(n, n, func(_, job int) error { return updateNth(t.Context(), fake, client, job) }))
			}
			burst(10)
			drop()
			start := time.Now()
			burst(tc.calls)
			assert.Less(t, time.Since(start), tc.within)
		})
	}
}

// net/http lets go of a stream that timed out on another goroutine, so a race needs many rounds.
func TestASilentConnectionOfTheCallersTransportIsGivenUp(t *testing.T) {
	for range 20 {
		for name, retries := range map[string]int{"before the retry": 1, "before a later call": 0} {
			bubble(t, name, func(t *testing.T, _ *document360test.Fake) {
				base := pipes(t, true, h2(succeed))
				drop := droppable(base, nil)
				client := defaultOver(t, base, document360.WithHTTPClient(&http.Client{Transport: base}), document360.WithMaxRetries(retries))
				require.NoError(t, update(t.Context(), client))
				drop()
				if retries == 0 {
					require.ErrorIs(t, update(t.Context(), client), context.DeadlineExceeded)
					time.Sleep(time.Second)
				}
				assert.NoError(t, update(t.Context(), client))
			})
		}
	}
}

// hanging is a mock that never answers, and counts how often it is told to close.
type hanging struct{ closes atomic.Int32 }

func (*hanging) RoundTrip(r *http.Request) (*http.Response, error) {
	<-r.Context().Done()
	return nil, r.Context().Err()
}

func (h *hanging) CloseIdleConnections() { h.closes.Add(1) }

func TestNothingReadsTheDefaultTransportAfterACall(t *testing.T) {
	defer func(standard http.RoundTripper) { http.DefaultTransport = standard }(http.DefaultTransport)
	for name, own := range map[string]*http.Client{"the default client": nil, "a client without a transport": {}} {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			var before, during, after hanging
			http.DefaultTransport = &before
			client := fake.Client(document360.WithHTTPClient(own), document360.WithMaxRetries(0))

			http.DefaultTransport = &during
			require.ErrorIs(t, update(t.Context(), client), context.DeadlineExceeded)
			http.DefaultTransport = &after
			time.Sleep(time.Second)
			assert.Zero(t, before.closes.Load())
			assert.EqualValues(t, 2, during.closes.Load())
			assert.Zero(t, after.closes.Load())

			http.DefaultTransport = fake.HTTPClient().Transport
			assert.NoError(t, update(t.Context(), client), "a mock that is installed later is used")
		})
	}
}

func TestRequestsSayWhatTheyAre(t *testing.T) {
	client, calls := serve(t, func(_ http.ResponseWriter, r *http.Request) {
		assert.Equal(t, "application/json", r.Header.Get("Accept"))
		assert.Equal(t, "document360-go-sdk (unofficial)", r.UserAgent())
	})
	_ = update(t.Context(), client)
	assert.EqualValues(t, 1, calls.Load())
}
