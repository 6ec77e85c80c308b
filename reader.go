package document360

import (
	"context"
	"errors"
	"net/http"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/transport"
)

// UpdateReader replaces a reader's groups and access scope, and sets the names
// that are not nil. The reader loses every group and grant that req leaves out;
// [Client.EditReader] keeps them. The envelope holds any warnings and information.
func (c *Client) UpdateReader(ctx context.Context, readerID string, req api.UpdateReaderRequest) (*api.Envelope, error) {
	const op = "update reader"
	req.FirstName = pasted.TrimOptionalName(req.FirstName)
	req.LastName = pasted.TrimOptionalName(req.LastName)
	var p check.Problems
	p.Reader(readerID, req)
	if err := validationError(p); err != nil {
		return nil, wrap(op, err)
	}
	httpReq, err := api.NewUpdateReaderRequest(c.baseURL, readerID, req)
	if err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.writeInTurn(ctx, op, guard.UpdateReader(readerID, req.AssociatedReaderGroups), httpReq)
	return envelope, wrap(op, setReaderIDHint(err, readerID))
}

// AddReader creates a reader and returns the new ID. EmailID, InvitedBy and
// AccessScope are required. It does not look for the address first, so a repeat,
// even after [ErrOutcomeUnknown], may make two readers. [Client.EnsureReader] does not.
//
// The service emails the person an invitation. Only an SSO add can skip that, with
// SkipSSOInvitationEmail.
func (c *Client) AddReader(ctx context.Context, req api.AddReaderRequest) (id string, err error) {
	const op = "add reader"
	req = trimNewReader(req)
	var p check.Problems
	p.NewReader(req)
	if err := validationError(p); err != nil {
		return "", wrap(op, err)
	}
	if err := checkUnknownAddress("email_id", req.EmailID); err != nil {
		return "", wrap(op, err)
	}
	httpReq, err := api.NewAddReaderRequest(c.baseURL, req)
	if err != nil {
		return "", wrap(op, err)
	}

	ctx = c.transport.HoldPlace(ctx)
	turn, err := c.guard.StartWrite(ctx, guard.AddReader(req.EmailID, req.AssociatedReaderGroups))
	if err != nil {
		return "", wrap(op, err)
	}
	defer turn.Leave()
	id, err = c.sendNewReader(ctx, transport.Call{Name: op}, req.EmailID, httpReq)
	return id, wrap(op, err)
}

func trimNewReader(req api.AddReaderRequest) api.AddReaderRequest {
	req.EmailID = pasted.Trim(req.EmailID)
	req.FirstName = pasted.TrimOptionalName(req.FirstName)
	req.LastName = pasted.TrimOptionalName(req.LastName)
	if req.SchemeName != nil {
		req.SchemeName = new(pasted.Trim(*req.SchemeName))
	}
	return req
}

// sendNewReader is add, and lets EnsureReader know of one that may still land.
func (c *Client) sendNewReader(ctx context.Context, call transport.Call, email string, req *http.Request) (string, error) {
	id, err := c.add(ctx, call, req)
	if errors.Is(err, ErrOutcomeUnknown) {
		c.lateAdds.note(email)
	}
	return id, err
}

// DeleteReader removes a reader, which cannot be undone. Assume that the person can
// return through self-registration or automatic assignment at an SSO sign-in, if the
// project has either.
//
// If an attempt gets no clear answer and the retry finds no such reader, the error is
// [ErrOutcomeUnknown] and not [ErrNotFound], since the first attempt probably worked.
func (c *Client) DeleteReader(ctx context.Context, readerID string) (*api.Envelope, error) {
	const op = "delete reader"
	var p check.Problems
	p.ID("readerId", readerID)
	if err := validationError(p); err != nil {
		return nil, wrap(op, err)
	}
	req, err := api.NewDeleteReaderRequest(c.baseURL, readerID)
	if err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.writeInTurn(ctx, op, guard.DeleteReader(readerID), req)
	return envelope, wrap(op, setReaderIDHint(err, readerID))
}
