package document360

import (
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/transport"
)

// Region is a Document360 data centre. A token works in its own region only.
type Region string

// The data centres known to serve v2. For Canada or private hosting, use [WithBaseURL].
const (
	RegionEU Region = "eu"
	RegionUS Region = "us"
)

var regionURLs = map[Region]string{
	RegionEU: "https://apihub.document360.io/",
	RegionUS: "https://apihub.us.document360.io/",
}

// Option changes a setting of [NewClient].
type Option func(*settings)

type settings struct {
	transport.Config
	problems check.Problems
	region   Region
	baseURL  string
}

func defaults() settings {
	return settings{
		region: RegionEU,
		Config: transport.Config{MaxRetries: 3, Timeout: 30 * time.Second, Logger: slog.New(slog.DiscardHandler)},
	}
}

// WithRegion chooses the data centre. The default is [RegionEU].
func WithRegion(region Region) Option {
	return func(s *settings) {
		if regionURLs[region] == "" {
			s.problems.Add("region", "is unknown: use RegionEU or RegionUS, or WithBaseURL for private hosting or Canada")
		}
		s.region = region
	}
}

// WithBaseURL sends requests to another address, whatever the region, such as
// https://apihub.{name}.document360.io for private hosting. A path prefix is
// kept, less a final /v2. Plain http is allowed for loopback only.
//
// A Canadian project needs it too. Its host is reported to be
// https://apihub.ca.document360.io, but whether that serves v2 is not known.
func WithBaseURL(baseURL string) Option {
	return func(s *settings) {
		// The messages leave the value out, in case it is a misplaced secret.
		trimmed := pasted.Trim(baseURL)
		s.problems.Text("base URL", trimmed)
		u, err := url.Parse(trimmed)
		switch {
		case err != nil || !isWebURL(u):
			s.problems.Add("base URL", "is not an https URL: pass one like https://apihub.document360.io")
		case u.User != nil || u.RawQuery != "" || u.Fragment != "":
			s.problems.Add("base URL", "has a user, query or fragment: pass only the scheme, host and path")
		case u.Scheme == "http" && !isLoopback(u.Hostname()):
			s.problems.Add("base URL", "would send the token in the clear: use https, or http with a loopback host")
		default:
			s.baseURL = normalBaseURL(u)
		}
	}
}

func isWebURL(u *url.URL) bool {
	if u.Hostname() == "" {
		return false
	}
	return u.Scheme == "https" || u.Scheme == "http"
}

func isLoopback(host string) bool {
	if strings.EqualFold(host, "localhost") {
		return true
	}
	addr, err := netip.ParseAddr(host)
	return err == nil && addr.IsLoopback()
}

// normalBaseURL ends in a slash and not in /v2, which the request builders add.
func normalBaseURL(u *url.URL) string {
	prefix := strings.TrimRight(u.EscapedPath(), "/")
	if strings.HasSuffix(strings.ToLower(prefix), "/v2") {
		prefix = prefix[:len(prefix)-len("/v2")]
	}
	origin := url.URL{Scheme: u.Scheme, Host: strings.ToLower(u.Host)}
	return origin.String() + prefix + "/"
}

// WithHTTPClient sends requests through a copy of client that follows no
// redirects. Nil means the default. The shorter of the client's own Timeout and
// [WithTimeout] limits each attempt, and neither limits waits. So for an attempt
// of more than 30 seconds, raise [WithTimeout] too.
//
// The SDK retries by itself, and needs no transport that does. One that retries,
// or that rebuilds requests without their context, can repeat an add and so make
// two readers or groups.
//
// Give client a transport that nothing else uses. After a timeout or a lost connection,
// the SDK closes that transport's idle connections to every host, which can fail an
// unrelated request. A client with no Transport shares [http.DefaultTransport].
//
// Set [http.HTTP2Config.SendPingTimeout] on your transport, as the default client
// does. Otherwise an HTTP/2 connection that has gone silent can use up every attempt.
// Closing idle connections is no substitute, since a busy one is never idle, and
// wrappers such as otelhttp hide the method that closes them.
func WithHTTPClient(client *http.Client) Option {
	return func(s *settings) { s.HTTPClient = client }
}

// WithMaxRetries sets how often a call is repeated after a network error, a
// timeout, a 408, 500, 502, 503 or 504, or a 520 to 524. The default is 3. Waiting for
// quota is not a retry; limit that with a context deadline.
func WithMaxRetries(n int) Option {
	return func(s *settings) {
		if n < 0 {
			s.problems.Add("max retries", "is negative: pass 0 to turn retries off")
		}
		s.MaxRetries = n
	}
}

// WithTimeout limits each attempt, the reading of the reply included. The
// default is 30 seconds. Waiting for quota does not count.
func WithTimeout(d time.Duration) Option {
	return func(s *settings) {
		if d <= 0 {
			s.problems.Add("timeout", "is not positive: pass the time that one attempt may take")
		}
		s.Timeout = d
	}
}

// WithLogger reports retries at Warn, quota waits at Info and queueing at Debug.
// The default, and nil, is silence.
//
// No token, ID, name or address is logged. But tracing middleware in your HTTP client
// records each request's URL, which can hold IDs and addresses.
func WithLogger(logger *slog.Logger) Option {
	return func(s *settings) {
		if logger != nil {
			s.Logger = logger
		}
	}
}
