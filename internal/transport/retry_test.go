package transport_test

import (
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"log"
	"log/slog"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httptrace"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func TestWhatIsRetried(t *testing.T) {
	for name, tc := range map[string]struct {
		fault     document360test.Fault
		puts      int
		uncertain bool
	}{
		"500": {document360test.Fault{Status: 500}, 4, true}, "502": {document360test.Fault{Status: 502}, 4, true},
		"503": {document360test.Fault{Status: 503}, 4, true}, "504": {document360test.Fault{Status: 504}, 4, true},
		"501": {document360test.Fault{Status: 501}, 1, true}, "400": {document360test.Fault{Status: 400}, 1, false},
		"401": {document360test.Fault{Status: 401}, 1, false}, "408": {document360test.Fault{Status: 408}, 4, true},
		"520": {document360test.Fault{Status: 520}, 4, true}, "522": {document360test.Fault{Status: 522}, 4, true},
		"524": {document360test.Fault{Status: 524}, 4, true}, "525": {document360test.Fault{Status: 525}, 1, true},
		"dropped": {document360test.Fault{Drop: true}, 4, true}, "timeout": {document360test.Fault{Delay: time.Hour}, 4, true},
	} {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			fake.SetFaults(always(tc.fault))
			putErr := update(t.Context(), fake.Client())
			assert.Equal(t, tc.puts, fake.Stats().Writes)
			postErr := add(t.Context(), fake.Client())
			assert.Equal(t, tc.puts+1, fake.Stats().Writes, "a POST that may have run is not resent")
			for _, err := range []error{putErr, postErr} {
				require.Error(t, err)
				assert.Equal(t, tc.fault.Status, status(err))
				assert.Equal(t, tc.uncertain, strings.Contains(err.Error(), "may or may not have run"))
			}

			_, err := fake.Client().GetReaderGroup(t.Context(), "group-1")
			assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown, "a read has no outcome to doubt")
			assert.Equal(t, tc.puts, fake.Stats().Reads)
		})
	}
}

func TestBackoff(t *testing.T) {
	bubble(t, "grows, varies and resends the whole body", func(t *testing.T, fake *document360test.Fake) {
		totals := map[time.Duration]bool{}
		for range 10 {
			fake.FailNext(document360test.Fault{Status: 500}, document360test.Fault{Drop: true}, document360test.Fault{Status: 503})
			start := time.Now()
			require.NoError(t, update(t.Context(), fake.Client()))
			assert.InDelta(t, 3.5, time.Since(start).Seconds(), 1.75)
			totals[time.Since(start)] = true
		}
		assert.Greater(t, len(totals), 1)
		assert.Equal(t, "Ada", fake.Readers()[0].FirstName)
	})
	bubble(t, "obeys Retry-After up to two minutes", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Status: 500, Header: header("Retry-After", "20")},
			document360test.Fault{Status: 503, Header: header("Retry-After", "3600")})
		start := time.Now()
		assert.Equal(t, 503, status(update(t.Context(), fake.Client())))
		assert.Equal(t, 20*time.Second, time.Since(start))
	})
	bubble(t, "does not sleep into the deadline", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Status: 502})
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		err := update(ctx, fake.Client())
		assert.Equal(t, 502, status(err))
		assert.ErrorIs(t, err, context.DeadlineExceeded)
		assert.NoError(t, ctx.Err())
	})
}

func TestAPostIsResentWhenItDidNotRun(t *testing.T) {
	bubble(t, "429", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Status: 429})
		require.NoError(t, add(t.Context(), fake.Client()))
		assert.Len(t, fake.Readers(), 2)
	})
	for name, transport := range map[string]func(*atomic.Int32) http.RoundTripper{
		"connection refused": func(tries *atomic.Int32) http.RoundTripper {
			return roundTripper(func(*http.Request) (*http.Response, error) {
				tries.Add(1)
				return nil, &net.OpError{Op: "dial", Err: io.ErrClosedPipe}
			})
		},
		"connecting times out": func(tries *atomic.Int32) http.RoundTripper {
			return &http.Transport{DialContext: func(context.Context, string, string) (net.Conn, error) {
				tries.Add(1)
				time.Sleep(time.Minute)
				return nil, io.ErrClosedPipe
			}}
		},
	} {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			var tries atomic.Int32
			err := add(t.Context(), fake.Client(document360.WithHTTPClient(&http.Client{Transport: transport(&tries)})))
			require.Error(t, err)
			assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown)
			assert.EqualValues(t, 4, tries.Load())
			time.Sleep(time.Minute)
		})
	}
}

func TestTheTimeoutCoversTheBody(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		client := fake.Client(document360.WithMaxRetries(0), through(stallInBody))
		start := time.Now()
		err := update(t.Context(), client)
		assert.Equal(t, 30*time.Second, time.Since(start))
		assert.Equal(t, 200, status(err))
		assert.ErrorIs(t, err, context.DeadlineExceeded)
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
	})
}

func TestTheCallersTimeoutLeavesWaitsAlone(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Status: 429})
		httpClient := fake.HTTPClient()
		httpClient.Timeout = time.Second
		assert.NoError(t, update(t.Context(), fake.Client(document360.WithHTTPClient(httpClient), document360.WithMaxRetries(0))))
	})
}

func TestAPanicInTheRoundTripperFreesItsTurn(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		client := fake.Client()
		fake.SetFaults(func(*http.Request) document360test.Fault { panic("test") })
		assert.Panics(t, func() { _ = update(t.Context(), client) })
		fake.SetFaults(nil)
		assert.NoError(t, update(t.Context(), client))
	})
}

func TestCertificateErrorsAreNotRetried(t *testing.T) {
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.TLS = &tls.Config{ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: x509.NewCertPool(), MaxVersion: tls.VersionTLS12}
	server.StartTLS()
	defer server.Close()
	unusable := server.Client()
	unusable.Transport.(*http.Transport).TLSClientConfig.Certificates = []tls.Certificate{server.TLS.Certificates[0]}

	for whose, httpClient := range map[string]*http.Client{"the server's": nil, "ours": unusable} {
		client, err := document360.NewClient("secret", document360.WithBaseURL(server.URL), document360.WithHTTPClient(httpClient))
		require.NoError(t, err)
		var tries atomic.Int32
		err = update(httptrace.WithClientTrace(t.Context(), &httptrace.ClientTrace{GetConn: func(string) { tries.Add(1) }}), client)
		require.ErrorContains(t, err, "certificate", whose)
		assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown, whose)
		assert.EqualValues(t, 1, tries.Load(), whose)
	}
}

func TestTheLogHasEachWaitAndNoPersonalData(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		var out bytes.Buffer
		client := fake.Client(document360.WithLogger(slog.New(slog.NewTextHandler(&out, &slog.HandlerOptions{Level: slog.LevelDebug}))))
		fake.FailNext(document360test.Fault{Drop: true}, document360test.Fault{Status: 429, Header: header("Retry-After", "8")},
			document360test.Fault{Status: 503, Body: "ada@example.com " + document360test.Token})
		_, err := client.DeleteJWTReaders(t.Context(), "ada@example.com")
		require.Error(t, err)

		lines := strings.Split(strings.TrimSpace(out.String()), "\n")
		require.Len(t, lines, 3)
		assert.Contains(t, lines[0], `retrying" operation="delete JWT readers" status=0 timeout=false retry=1`)
		assert.Contains(t, lines[1], `waiting for quota" operation="delete JWT readers" wait=8s`)
		assert.Contains(t, lines[2], `status=503 timeout=false retry=2`)
		assert.NotContains(t, out.String(), "example.com")
		assert.NotContains(t, out.String(), document360test.Token)
	})
}

// flaky fails a fifth of the attempts, some of them after they have run.
func flaky(faults ...document360test.Fault) func(*http.Request) document360test.Fault {
	random := rand.New(rand.NewPCG(3, 4))
	return func(*http.Request) (fault document360test.Fault) {
		if random.IntN(5) == 0 {
			fault = faults[random.IntN(len(faults))]
			fault.AfterRun = random.IntN(2) == 0
		}
		return fault
	}
}

func TestWhatIsReportedDoneIsDone(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		fake.SetQuota(document360test.Quota{PerMinute: 100})
		fake.SetLatency(100 * time.Millisecond)
		fake.SetFaults(flaky(document360test.Fault{Status: 500}, document360test.Fault{Drop: true},
			document360test.Fault{Status: 504, Delay: time.Hour}, document360test.Fault{Status: 200, Body: "<html>"}))
		client := fake.Client()
		failed := failures(500, 16, func(_, job int) error {
			id := fmt.Sprint("r", job)
			fake.SeedReaders(api.Reader{ReaderID: id})
			_, err := client.UpdateReader(t.Context(), id, request)
			if stored, _ := fake.Reader(id); err == nil {
				assert.Equal(t, "Ada", stored.FirstName)
			} else {
				assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
			}
			return err
		})
		assert.Positive(t, failed)
		assert.Less(t, failed, 60, "little but the HTML replies, a twentieth of all, is past retrying")
	})
}

func TestConnectionsAreReused(t *testing.T) {
	server := document360test.NewServer()
	defer server.Close()
	server.SetFaults(flaky(document360test.Fault{Status: 503, Body: strings.Repeat("busy ", 5000)}))
	var opened atomic.Int32
	ctx := httptrace.WithClientTrace(t.Context(), &httptrace.ClientTrace{ConnectStart: func(string, string) { opened.Add(1) }})
	client := server.Client(document360.WithMaxRetries(0))

	assert.Positive(t, failures(400, 8, func(_, job int) error { return updateNth(ctx, server.Fake, client, job) }))
	assert.LessOrEqual(t, opened.Load(), int32(24), "a connection for each of 8 workers, and a few that lost a race")
}
