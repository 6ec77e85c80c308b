package document360

import (
	"strings"
	"unicode"

	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/transport"
)

// Client calls the Readers API. It is safe for concurrent use, and all its
// calls share one quota budget. Printing it never shows the token.
type Client struct {
	baseURL   string
	transport *transport.Transport
	guard     guard.Guard
	v3Key     bool
}

// NewClient returns a client for an API token, with space around it trimmed.
// It sends nothing. A bad token or option gets a [*ValidationError].
func NewClient(token string, opts ...Option) (*Client, error) {
	s := defaults()
	for _, opt := range opts {
		opt(&s)
	}

	token = strings.TrimSpace(strings.TrimPrefix(token, "\uFEFF"))
	if token == "" {
		s.problems.Add("token", "is blank: create one under Settings > Knowledge base portal > API tokens")
	} else if strings.ContainsFunc(token, func(r rune) bool { return r > unicode.MaxASCII || unicode.IsControl(r) }) {
		s.problems.Add("token", "holds a control or non-ASCII character: copy it again")
	}
	if err := invalid(s.problems); err != nil {
		return nil, wrap("new client", err)
	}

	if s.baseURL == "" {
		s.baseURL = regionURLs[s.region]
	}
	return &Client{baseURL: s.baseURL, transport: transport.New(token, s.Config), v3Key: strings.HasPrefix(token, "d360_sk_")}, nil
}
