package document360

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"unicode"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/reply"
	"github.com/document360/document360/internal/transport"
)

// Client calls the Readers API. It is safe for concurrent use, and all its
// calls share one quota budget. Printing it never shows the token.
type Client struct {
	baseURL   string
	transport *transport.Transport
	guard     guard.Guard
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

const (
	byteOrderMark = "\uFEFF"
	maxErrorBody  = 4 << 10
)

var errNoEnvelope = errors.New("the reply is not a Document360 envelope: check the base URL")

var errNullResult = errors.New("the result is null")

// answer is a reply with its decoded body.
type answer struct {
	reply.Body
	raw   transport.Reply
	write bool
}

// fetch returns a whole reply with a 2xx status that does not report a failure.
// It may lack an envelope, which only the listing of readers can accept.
func (c *Client) fetch(ctx context.Context, call transport.Call, req *http.Request) (*answer, error) {
	raw, err := c.transport.Do(ctx, req, call)
	raw.Body = bytes.TrimSpace(bytes.TrimPrefix(raw.Body, []byte(byteOrderMark)))
	r := &answer{raw: raw, write: req.Method != http.MethodGet}
	if r.write {
		c.guard.Writes.Add(1)
	}
	if err != nil || raw.Status/100 != 2 {
		return nil, c.failure(r, err)
	}
	if r.Decode(raw.Body); string(r.Success) == "false" {
		return nil, c.failure(r, nil)
	}
	return r, nil
}

// send returns a reply with a 2xx status and an envelope that reports success.
func (c *Client) send(ctx context.Context, call transport.Call, req *http.Request) (*answer, error) {
	r, err := c.fetch(ctx, call, req)
	if err == nil && !r.Succeeded() {
		return nil, c.unreadable(r, errNoEnvelope)
	}
	return r, err
}

// change sends an update or a delete.
func (c *Client) change(ctx context.Context, call transport.Call, req *http.Request) (*api.Envelope, error) {
	r, err := c.send(ctx, call, req)
	if err != nil {
		return nil, err
	}
	envelope := r.Envelope // a copy, so that the caller does not keep the body alive
	envelope.Success, envelope.Result = true, string(r.Result) == "true"
	return &envelope, nil
}

// create sends an add, and returns the new ID.
func (c *Client) create(ctx context.Context, call transport.Call, req *http.Request) (id string, err error) {
	r, err := c.send(ctx, call, req)
	if err != nil {
		return "", err
	}
	if json.Unmarshal(r.Payload(), &id) != nil || check.Blank(id) {
		return "", c.unreadable(r, errors.New("the reply holds no ID: look in the listing before adding again"))
	}
	return id, nil
}

// unreadable is the error for a 2xx reply that does not say what it should.
func (c *Client) unreadable(r *answer, cause error) error {
	r.raw.Uncertain = true
	return c.failure(r, cause)
}

// failure turns a reply, the lack of one, or both into the caller's error.
func (c *Client) failure(r *answer, cause error) error {
	uncertain := r.write && r.raw.Uncertain
	quota, limited := errors.AsType[*transport.QuotaError](cause)
	if limited {
		cause = nil
	}
	err := cause
	if r.raw.Status != 0 {
		body := c.transport.Redact(string(r.raw.Body))
		var said reply.Body
		said.Decode([]byte(body))
		err = &APIError{
			StatusCode: r.raw.Status, Errors: said.Errors, Warnings: said.Warnings, Information: said.Information,
			Body: clip(body, maxErrorBody), cause: cause, uncertain: uncertain,
		}
	}
	if limited {
		err = &RateLimitError{RetryAfter: quota.Wait, last: err}
	}
	if uncertain {
		return outcomeUnknown(err)
	}
	return err
}

func pastTheEnd(err error) bool {
	e, ok := errors.AsType[*APIError](err)
	return ok && (e.StatusCode == http.StatusBadRequest || e.StatusCode == http.StatusNotFound || errors.Is(e, errNullResult))
}

// result decodes a reply's payload. A missing one is an error, never an empty list.
func (c *Client) result(r *answer, payload json.RawMessage, into any) error {
	switch {
	case payload == nil:
		return c.unreadable(r, errors.New("the reply holds no result"))
	case string(payload) == "null":
		return c.unreadable(r, errNullResult)
	}
	if err := json.Unmarshal(payload, into); err != nil {
		return c.unreadable(r, fmt.Errorf("the result has an unknown shape: %w", err))
	}
	return nil
}
