package document360

import (
	"cmp"
	"context"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
)

// UpdateReader replaces a reader's groups and access scope, and sets the names
// that are not nil. The reader loses every group and grant that req leaves out;
// [Client.EditReader] keeps them. The envelope holds any warnings and information.
func (c *Client) UpdateReader(ctx context.Context, readerID string, req api.UpdateReaderRequest) (*api.Envelope, error) {
	const op = "update reader"
	var p check.Problems
	p.ReaderUpdate(readerID, req)
	p.Scope(req.AccessScope)
	httpReq, err := api.NewUpdateReaderRequest(c.baseURL, readerID, req)
	if err := cmp.Or(invalid(p), err); err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.write(ctx, op, guard.Reader(readerID, "", req.AssociatedReaderGroups), httpReq)
	return envelope, wrap(op, byID(err, []string{readerID}))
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
	p.Required("invited_by", req.InvitedBy, "the ID of a team account")
	p.Entries("associated_reader_groups", req.AssociatedReaderGroups)
	p.Scope(req.AccessScope)
	httpReq, err := api.NewAddReaderRequest(c.baseURL, req)
	if err := cmp.Or(invalid(p), err); err != nil {
		return "", wrap(op, err)
	}
	id, err = c.create(ctx, op, guard.Reader("", "", req.AssociatedReaderGroups), httpReq)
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
	envelope, err := c.write(ctx, op, guard.ReaderGone(readerID), req)
	return envelope, wrap(op, byID(err, []string{readerID}))
}
