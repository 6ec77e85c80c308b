package document360

import (
	"cmp"
	"strings"

	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/transport"
)

// Client calls the Readers API. It is safe for concurrent use, and all its
// calls share one quota budget. Printing it never shows the token.
type Client struct {
	baseURL     string
	transport   *transport.Transport
	guard       guard.Guard
	memberQueue memberQueue
	lateAdds    lateAdds
	hasV3Key    bool
}

// NewClient returns a client for an API token, less any space or invisible
// characters around it. It sends nothing. A bad token or option gets a [*ValidationError].
//
// A client keeps its token for good. To change the token, make a new client.
func NewClient(token string, opts ...Option) (*Client, error) {
	s := defaults()
	for _, opt := range opts {
		opt(&s)
	}

	token = pasted.Trim(token)
	s.problems.Token(token)
	if err := validationError(s.problems); err != nil {
		return nil, wrap("new client", err)
	}

	t := transport.New(token, s.Config)
	return &Client{
		baseURL:   cmp.Or(s.baseURL, regionURLs[s.region]),
		transport: t,
		guard:     guard.Guard{IsTooLate: t.IsTooLate},
		hasV3Key:  strings.HasPrefix(token, "d360_sk_"),
	}, nil
}
