package document360_test

import (
	"errors"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

// urlCatcher stands in for the network, so that no request leaves the test.
type urlCatcher struct{ url string }

func (c *urlCatcher) RoundTrip(r *http.Request) (*http.Response, error) {
	c.url = r.URL.String()
	return nil, errors.New("caught")
}

func TestWhereRequestsGo(t *testing.T) {
	goesTo := func(want string, opts ...document360.Option) {
		var caught urlCatcher
		client, err := document360.NewClient("secret", append(opts,
			document360.WithHTTPClient(&http.Client{Transport: &caught}), document360.WithMaxRetries(0), document360.WithLogger(nil))...)
		require.NoError(t, err)
		require.ErrorContains(t, second(client.DeleteReader(t.Context(), "id")), "caught")
		assert.Equal(t, want+"/v2/Readers/id", caught.url)
	}
	servers := loadSpec(t).Servers
	goesTo(servers[0].URL)
	goesTo(servers[1].URL, document360.WithRegion(document360.RegionUS))
	goesTo("https://h.test", document360.WithBaseURL("https://h.test"), document360.WithRegion(document360.RegionUS))
	for base, want := range map[string]string{
		"https://h.test/": "https://h.test", "https://h.test/v2\n": "https://h.test", "https://h.test/V2/": "https://h.test",
		"https://h.test/a": "https://h.test/a", "https://h.test/a%2Fb/v2//": "https://h.test/a%2Fb",
		"https://h.test/apiv2": "https://h.test/apiv2", "https://v2": "https://v2",
		"http://LOCALHOST:1": "http://localhost:1", "http://127.0.0.2": "http://127.0.0.2", "http://[::1]:1": "http://[::1]:1",
	} {
		goesTo(want, document360.WithBaseURL(base))
	}
}

func TestTheShorterTimeoutLimitsAnAttempt(t *testing.T) {
	for name, tc := range map[string]struct {
		own  time.Duration
		opts []document360.Option
		want time.Duration
	}{
		"the HTTP client's": {own: 10 * time.Second, want: 10 * time.Second},
		"the default":       {own: 2 * time.Minute, want: 30 * time.Second},
		"both are raised":   {own: 2 * time.Minute, opts: []document360.Option{document360.WithTimeout(time.Hour)}, want: 2 * time.Minute},
	} {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			fake.FailNext(document360test.Fault{Delay: time.Hour})
			httpClient := fake.HTTPClient()
			httpClient.Timeout = tc.own
			client := fake.Client(append(tc.opts, document360.WithHTTPClient(httpClient), document360.WithMaxRetries(0))...)
			start := time.Now()
			require.Error(t, second(client.FindReader(t.Context(), "r0@example.com")))
			assert.Equal(t, tc.want, time.Since(start))
		})
	}
}

func TestBadSettings(t *testing.T) {
	for _, base := range []string{
		"", "h.test", "ftp://h.test", "https://", "http://h.test", "http://localhost.h.test", "http://127.0.0.1.h.test",
		"https://user:secret@h.test", "https://h.test?token=secret", "https://h.test#secret", "secret\x00",
	} {
		_, err := document360.NewClient("token", document360.WithBaseURL(base))
		assert.Equal(t, []string{"base URL"}, badFields(t, err), base)
		assert.NotContains(t, err.Error(), "secret")
	}
	for _, token := range []string{"", " \t\n", "secret\nmore", "secret…"} {
		_, err := document360.NewClient(token)
		assert.Equal(t, []string{"token"}, badFields(t, err))
		assert.NotContains(t, err.Error(), "secret")
	}
	_, err := document360.NewClient("\uFEFFtoken\r\n", document360.WithRegion("mars"), document360.WithMaxRetries(-1), document360.WithTimeout(0))
	assert.Equal(t, []string{"region", "max retries", "timeout"}, badFields(t, err))
}
