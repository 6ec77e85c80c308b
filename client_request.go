package document360

import (
	"context"
	"errors"
	"iter"
	"net/http"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/reply"
	"github.com/document360/document360/internal/transport"
)

// execute sends any request, and gives a reply that is not plainly a failure to
// decode. Every failure comes back as one of the package's public errors.
func (c *Client) execute(ctx context.Context, call transport.Call, req *http.Request, decode func(*reply.Body) error) error {
	raw, err := c.transport.Do(ctx, req, call)
	body, parseErr := reply.Parse(raw.Body)
	if err != nil {
		return c.publicError(req, raw, body, err)
	}
	if raw.Status/100 != 2 || body.Failed() {
		return c.publicError(req, raw, body, parseErr)
	}

	err = parseErr
	if err == nil {
		err = decode(body)
	}
	if err != nil {
		raw.MayHaveRun = true // The reply says neither yes nor no.
		return c.publicError(req, raw, body, err)
	}
	return nil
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

// read sends a GET, and returns the mark for a write to rest on. The pages of one read share a clock.
func (c *Client) read(ctx context.Context, op string, clock *guard.ReadClock, req *http.Request, decode func(*reply.Body) error) (guard.Mark, error) {
	mark := c.guard.Mark()
	call := transport.Call{Name: op, BeforeAttempt: func() { mark = c.guard.Mark() }}
	err := c.execute(ctx, call, req, decode)
	return mark.Answered(clock), err
}

// readList is read for a result that is a list.
func readList[T any](ctx context.Context, c *Client, op string, req *http.Request, id func(T) string) ([]T, error) {
	var items []T
	_, err := c.read(ctx, op, &guard.ReadClock{}, req, func(body *reply.Body) (err error) {
		items, err = reply.List(body, id)
		return err
	})
	return items, err
}

// write sends a PUT or a DELETE. The guard must have let it start.
func (c *Client) write(ctx context.Context, call transport.Call, req *http.Request) (*api.Envelope, error) {
	var envelope *api.Envelope
	err := c.execute(ctx, call, req, func(body *reply.Body) error {
		if err := body.CheckSuccess(); err != nil {
			return err
		}
		envelope = body.Envelope()
		return nil
	})
	return envelope, err
}

// add sends a POST, and returns the new ID. The guard must have let it start.
func (c *Client) add(ctx context.Context, call transport.Call, req *http.Request) (string, error) {
	var id string
	err := c.execute(ctx, call, req, func(body *reply.Body) (err error) {
		id, err = body.NewID()
		return err
	})
	return id, err
}

// writeInTurn is write for a request that rests on no read.
func (c *Client) writeInTurn(ctx context.Context, op string, claim guard.Claim, req *http.Request) (*api.Envelope, error) {
	ctx = c.transport.HoldPlace(ctx)
	turn, err := c.guard.StartWrite(ctx, claim)
	if err != nil {
		return nil, err
	}
	defer turn.Leave()
	return c.write(ctx, transport.Call{Name: op}, req)
}

// writeBack is write for a request that rests on a read.
func (c *Client) writeBack(ctx context.Context, turn *guard.Turn, call transport.Call, claim guard.Claim, read guard.Mark, req *http.Request) (*api.Envelope, error) {
	if err := turn.StartWriteBack(ctx, claim, read); err != nil {
		return nil, err
	}
	defer turn.FinishWrite()
	wasSent := false
	call.BeforeAttempt = func() { wasSent = true }
	call.SendBy = read.SendBy()
	envelope, err := c.write(ctx, call, req)
	if !wasSent {
		turn.CancelWrite()
	}
	return envelope, err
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
