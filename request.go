package document360

import (
	"context"
	"errors"
	"iter"
	"net/http"
	"time"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/reply"
	"github.com/document360/document360/internal/transport"
)

// execute sends any request, and gives a reply that is not plainly a failure to
// decode. Every failure comes back as one of the package's public errors.
func (c *Client) execute(ctx context.Context, call transport.Call, req *http.Request, decode func(*reply.Body) error) (time.Time, error) {
	raw, err := c.transport.Do(ctx, req, call)
	body, parseErr := reply.Parse(raw.Body)
	if err != nil {
		return raw.SentAt, c.publicError(req, raw, body, err)
	}
	if raw.Status/100 != 2 || body.Failed() {
		return raw.SentAt, c.publicError(req, raw, body, parseErr)
	}

	err = parseErr
	if err == nil {
		err = decode(body)
	}
	if err != nil {
		raw.MayHaveRun = true // The reply says neither yes nor no.
		return raw.SentAt, c.publicError(req, raw, body, err)
	}
	return raw.SentAt, nil
}

// publicError describes a failed request. cause is nil if the reply says it all.
func (c *Client) publicError(req *http.Request, raw transport.Reply, body *reply.Body, cause error) error {
	writeMayHaveRun := raw.MayHaveRun && req.Method != http.MethodGet
	quotaErr, isRateLimited := errors.AsType[*transport.QuotaError](cause)
	if isRateLimited {
		cause = nil
	}
	err := cause
	if raw.Status != 0 {
		err = c.newAPIError(raw.Status, body, cause, writeMayHaveRun)
	}
	if isRateLimited {
		err = &RateLimitError{RetryAfter: quotaErr.Wait, last: err}
	}
	return markOutcomeUnknown(err, writeMayHaveRun)
}

// get sends a read, and returns the mark for a write to rest on.
func (c *Client) get(ctx context.Context, op string, req *http.Request, decode func(*reply.Body) error) (mark guard.Mark, err error) {
	mark = c.guard.Mark()
	mark.SentAt, err = c.execute(ctx, transport.Call{Name: op}, req, decode)
	return mark, err
}

// getList sends a read whose result is a list.
func getList[T any](ctx context.Context, c *Client, op string, req *http.Request, id func(T) string) (items []T, err error) {
	_, err = c.get(ctx, op, req, func(body *reply.Body) (err error) {
		items, err = reply.List(body, id)
		return err
	})
	return items, err
}

// send sends an update or a delete. The caller has asked the guard.
func (c *Client) send(ctx context.Context, call transport.Call, req *http.Request) (envelope *api.Envelope, err error) {
	_, err = c.execute(ctx, call, req, func(body *reply.Body) error {
		if !body.Succeeded() {
			return reply.ErrNoEnvelope
		}
		envelope = body.Envelope()
		return nil
	})
	return envelope, err
}

// write sends an update or a delete that rests on no read.
func (c *Client) write(ctx context.Context, op string, sets guard.Fact, req *http.Request) (envelope *api.Envelope, err error) {
	err = c.guard.Write(ctx, sets, func() error {
		envelope, err = c.send(ctx, transport.Call{Name: op}, req)
		return err
	})
	return envelope, err
}

// create sends an add, and returns the new ID.
func (c *Client) create(ctx context.Context, op string, sets guard.Fact, req *http.Request) (id string, err error) {
	err = c.guard.Write(ctx, sets, func() error {
		_, err := c.execute(ctx, transport.Call{Name: op}, req, func(body *reply.Body) (err error) {
			id, err = body.NewID()
			return err
		})
		return err
	})
	return id, err
}

// newListing runs walk as the caller ranges over it, and yields its error last.
func newListing[T any](op string, walk func(visit func(T) bool) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		err := walk(func(item T) bool { return yield(item, nil) })
		if err != nil {
			var none T
			yield(none, wrap(op, err))
		}
	}
}
