package document360

import (
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"unicode"

	"github.com/document360/document360/internal/transport"
)

// Client calls the Readers API. It is safe for concurrent use, and all its
// calls share one quota budget. Printing it never shows the token.
type Client struct {
	baseURL   string
	transport *transport.Transport
	writes    atomic.Uint64 // counts finished writes, any of which may outdate a plan
	editing   sync.Map      // see lock
}

// NewClient returns a client for an API token, with space around it trimmed.
// It sends nothing. A bad token or option gets a [*ValidationError].
func NewClient(token string, opts ...Option) (*Client, error) {
	s := defaults()
	for _, opt := range opts {
		opt(&s)
	}

	token = strings.TrimSpace(strings.TrimPrefix(token, byteOrderMark))
	if token == "" {
		s.add("token", "is blank: create one under Settings > Knowledge base portal > API tokens")
	} else if strings.ContainsFunc(token, func(r rune) bool { return r > unicode.MaxASCII || unicode.IsControl(r) }) {
		s.add("token", "holds a control or non-ASCII character: copy it again")
	}
	if err := s.err(); err != nil {
		return nil, wrap("new client", err)
	}

	if s.baseURL == "" {
		s.baseURL = regionURLs[s.region]
	}
	if s.HTTPClient == nil {
		s.HTTPClient = &http.Client{}
		if standard, ok := http.DefaultTransport.(*http.Transport); ok {
			// The standard two idle connections would mean a handshake for most of a burst.
			pooled := standard.Clone()
			pooled.MaxIdleConnsPerHost = 100
			s.HTTPClient.Transport = pooled
		}
	}
	return &Client{baseURL: s.baseURL, transport: transport.New(token, s.Config)}, nil
}
