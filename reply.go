package document360

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"net/http"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/transport"
)

const (
	byteOrderMark = "\uFEFF"
	maxErrorBody  = 4 << 10
)

var errNoEnvelope = errors.New("the reply is not a Document360 envelope: check the base URL")

// reply is a decoded reply. Its own fields shadow the envelope's, so that one
// type fits every operation and a missing success differs from a false one.
type reply struct {
	api.Envelope
	Success  json.RawMessage `json:"success"`
	Result   json.RawMessage `json:"result"`
	Data     json.RawMessage `json:"data"`
	ReaderID string          `json:"reader_id"` // marks a bare reader

	raw   transport.Reply
	write bool
}

// decode is lenient, since an oddly typed warning must not hide the verdict. A
// body that is not JSON leaves every field empty.
func (r *reply) decode(body []byte) { _ = json.Unmarshal(body, r) }

func (r *reply) succeeded() bool { return string(r.Success) == "true" }

// payload returns the result under either of the names that v2 uses for it.
func (r *reply) payload() json.RawMessage {
	if r.Result == nil || r.Data != nil && string(r.Result) == "null" {
		return r.Data
	}
	return r.Result
}

// fetch returns a whole reply with a 2xx status that does not report a failure.
// It may lack an envelope, which only the listing of readers can accept.
func (c *Client) fetch(ctx context.Context, call transport.Call, req *http.Request) (*reply, error) {
	raw, err := c.transport.Do(ctx, req, call)
	raw.Body = bytes.TrimSpace(bytes.TrimPrefix(raw.Body, []byte(byteOrderMark)))
	r := &reply{raw: raw, write: req.Method != http.MethodGet}
	if r.write {
		c.writes.Add(1)
	}
	if err != nil || raw.Status/100 != 2 {
		return nil, c.failure(r, err)
	}
	if r.decode(raw.Body); string(r.Success) == "false" {
		return nil, c.failure(r, nil)
	}
	return r, nil
}

// send returns a reply with a 2xx status and an envelope that reports success.
func (c *Client) send(ctx context.Context, call transport.Call, req *http.Request) (*reply, error) {
	r, err := c.fetch(ctx, call, req)
	if err == nil && !r.succeeded() {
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
	if json.Unmarshal(r.payload(), &id) != nil || blank(id) {
		return "", c.unreadable(r, errors.New("the reply holds no ID: look in the listing before adding again"))
	}
	return id, nil
}

// unreadable is the error for a 2xx reply that does not say what it should.
func (c *Client) unreadable(r *reply, cause error) error {
	r.raw.Uncertain = true
	return c.failure(r, cause)
}

// failure turns a reply, the lack of one, or both into the caller's error.
func (c *Client) failure(r *reply, cause error) error {
	uncertain := r.write && r.raw.Uncertain
	quota, limited := errors.AsType[*transport.QuotaError](cause)
	if limited {
		cause = nil
	}
	err := cause
	if r.raw.Status != 0 {
		body := c.transport.Redact(string(r.raw.Body))
		var said reply
		said.decode([]byte(body))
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
