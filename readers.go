package document360

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/transport"
)

const readersPerPage = 5000 // also the members of one group

// UpdateReader replaces a reader's groups and access scope, and sets the names
// that are not nil. The reader loses every group and grant that req leaves out;
// [Client.EditReader] keeps them. The envelope holds any warnings and information.
func (c *Client) UpdateReader(ctx context.Context, readerID string, req api.UpdateReaderRequest) (*api.Envelope, error) {
	const op = "update reader"
	var p check.Problems
	p.ReaderUpdate(readerID, req)
	p.Scope(req.AccessScope)
	if err := invalid(p); err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.putReader(ctx, transport.Call{Name: op}, readerID, req)
	return envelope, wrap(op, err)
}

func (c *Client) putReader(ctx context.Context, call transport.Call, readerID string, body api.UpdateReaderRequest) (*api.Envelope, error) {
	req, err := api.NewUpdateReaderRequest(c.baseURL, readerID, body)
	if err != nil {
		return nil, err
	}
	return c.change(ctx, call, req)
}

// AddReader creates a reader and returns the new ID. EmailID, InvitedBy and
// AccessScope are required. After [ErrOutcomeUnknown], look for the reader
// before adding again, or there may be two.
func (c *Client) AddReader(ctx context.Context, req api.AddReaderRequest) (id string, err error) {
	const op = "add reader"
	var p check.Problems
	if at := strings.LastIndex(req.EmailID, "@"); at < 0 || check.Blank(req.EmailID[:at]) || check.Blank(req.EmailID[at+1:]) {
		p.Add("email_id", "is not an email address: pass one like ada@example.com")
	}
	if check.Blank(req.InvitedBy) {
		p.Add("invited_by", "is blank: pass the ID of a team account")
	}
	p.Entries("associated_reader_groups", req.AssociatedReaderGroups)
	p.Scope(req.AccessScope)
	httpReq, err := api.NewAddReaderRequest(c.baseURL, req)
	if err := cmp.Or(invalid(p), err); err != nil {
		return "", wrap(op, err)
	}
	id, err = c.create(ctx, transport.Call{Name: op}, httpReq)
	return id, wrap(op, err)
}

// DeleteReader removes a reader. If an attempt gets no clear answer and the
// retry finds no such reader, the error is [ErrOutcomeUnknown] and not
// [ErrNotFound], since the first attempt probably worked.
func (c *Client) DeleteReader(ctx context.Context, readerID string) (*api.Envelope, error) {
	const op = "delete reader"
	var p check.Problems
	p.ID("readerId", readerID)
	req, err := api.NewDeleteReaderRequest(c.baseURL, readerID)
	if err := cmp.Or(invalid(p), err); err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.change(ctx, transport.Call{Name: op}, req)
	return envelope, wrap(op, err)
}

// DeleteJWTReaders removes readers who sign in with a JSON Web Token. It needs
// at least one address. They travel in the URL, so split a long list.
func (c *Client) DeleteJWTReaders(ctx context.Context, emails ...string) (*api.Envelope, error) {
	const op = "delete JWT readers"
	var p check.Problems
	if len(emails) == 0 {
		p.Add("emailIds", "is empty: pass the addresses to delete")
	}
	p.Entries("emailIds", emails)
	req, err := api.NewDeleteJWTReadersRequest(c.baseURL, &api.DeleteJWTReadersParams{EmailIDs: emails})
	if err := cmp.Or(invalid(p), err); err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.change(ctx, transport.Call{Name: op}, req)
	return envelope, wrap(op, err)
}

// ListReadersOptions narrows [Client.ListReaders].
type ListReadersOptions struct {
	// SearchEmail keeps the readers whose address contains it, in any letter case.
	SearchEmail string
}

// ListReaders yields each reader once, fetching a page at a time. An error is
// the last thing yielded, and means that the list is incomplete. opts may be nil.
func (c *Client) ListReaders(ctx context.Context, opts *ListReadersOptions) iter.Seq2[api.Reader, error] {
	const op = "list readers"
	var search string
	if opts != nil {
		search = opts.SearchEmail
	}
	return func(yield func(api.Reader, error) bool) {
		err := c.scanReaders(ctx, op, search, func(r api.Reader, _ time.Time) bool { return yield(r, nil) })
		if err != nil {
			yield(api.Reader{}, wrap(op, err))
		}
	}
}

// scanReaders visits each reader with the time at which its page was requested.
func (c *Client) scanReaders(ctx context.Context, op, search string, visit func(api.Reader, time.Time) bool) error {
	ctx = c.transport.HoldPlace(ctx)
	var readAt time.Time
	fetch := func(page int32) ([]api.Reader, error) {
		params := &api.ListReadersParams{OffSet: &page}
		if search != "" {
			params.SearchEmail = &search
		}
		req, err := api.NewListReadersRequest(c.baseURL, params)
		if err != nil {
			return nil, err
		}
		r, err := c.fetch(ctx, transport.Call{Name: op}, req)
		if err != nil {
			return nil, err
		}
		readAt = r.raw.SentAt
		return c.readerPage(r)
	}
	return paging.Each(readersPerPage, pastTheEnd, func(r api.Reader) string { return r.ReaderID }, fetch,
		func(r api.Reader) bool { return visit(r, readAt) })
}

// readerPage reads each shape that the vendor's documents leave possible.
func (c *Client) readerPage(r *answer) (readers []api.Reader, err error) {
	switch {
	case r.Succeeded():
		err = c.result(r, r.Payload(), &readers)
	case r.Success == nil && r.ReaderID != "":
		readers = make([]api.Reader, 1)
		err = c.result(r, r.raw.Body, &readers[0])
	case bytes.HasPrefix(r.raw.Body, []byte("[")):
		err = c.result(r, r.raw.Body, &readers)
	default:
		err = c.unreadable(r, errNoEnvelope)
	}
	named := func(r api.Reader) bool { return r.ReaderID != "" || r.Email != "" }
	if err == nil && len(readers) > 0 && !slices.ContainsFunc(readers, named) {
		err = c.unreadable(r, errors.New("the list does not hold readers"))
	}
	return readers, err
}
