package document360

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/reply"
	"github.com/document360/document360/internal/state"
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

// maxQuery is the longest query string that IIS takes by default.
const maxQuery = 2048

// DeleteJWTReaders removes readers who sign in with a JSON Web Token. It needs
// at least one address. They travel in the URL, so a long list goes in parts of
// about 50, in order. If a part fails, the error says how many were deleted.
func (c *Client) DeleteJWTReaders(ctx context.Context, emails ...string) (*api.Envelope, error) {
	const op = "delete JWT readers"
	parts, err := c.splitAddresses(emails)
	if err != nil {
		return nil, wrap(op, err)
	}
	ctx = c.transport.HoldPlace(ctx)
	all, deleted := &api.Envelope{}, 0
	for _, part := range parts {
		var envelope *api.Envelope
		req, err := api.NewDeleteJWTReadersRequest(c.baseURL, &api.DeleteJWTReadersParams{EmailIDs: part})
		if err == nil {
			envelope, err = c.write(ctx, op, guard.AddressesGone(part), req)
		}
		if err != nil && len(parts) > 1 {
			err = fmt.Errorf("the first %d of %d addresses were deleted, then the request for the next %d failed, and %d were not sent: %w",
				deleted, len(emails), len(part), len(emails)-deleted-len(part), unproven(err, ""))
		}
		if err != nil {
			return nil, wrap(op, err)
		}
		if deleted > 0 {
			envelope.Errors, envelope.Warnings = slices.Concat(all.Errors, envelope.Errors), slices.Concat(all.Warnings, envelope.Warnings)
			envelope.Information = slices.Concat(all.Information, envelope.Information)
		}
		all, deleted = envelope, deleted+len(part)
	}
	return all, nil
}

// splitAddresses checks them all, and cuts the list into parts that fit a query.
func (c *Client) splitAddresses(emails []string) (parts [][]string, err error) {
	var p check.Problems
	if len(emails) == 0 {
		p.Add("emailIds", "is empty: pass the addresses to delete")
	}
	p.Entries("emailIds", emails)
	room := 0
	for i, email := range emails {
		alone, err := api.NewDeleteJWTReadersRequest(c.baseURL, &api.DeleteJWTReadersParams{EmailIDs: []string{email}})
		if err != nil {
			return nil, err
		}
		size := len(alone.URL.RawQuery)
		if size > maxQuery {
			p.Add(fmt.Sprintf("emailIds[%d]", i), "is too long for a URL: pass one address in each entry")
		}
		if size > room || parts == nil {
			parts, room = append(parts, nil), maxQuery
		}
		parts[len(parts)-1], room = append(parts[len(parts)-1], email), room-size-len("&")
	}
	return parts, invalid(p)
}

// ListReadersOptions narrows [Client.ListReaders].
type ListReadersOptions struct {
	// SearchEmail keeps the readers whose address contains it, in any letter case.
	SearchEmail string
}

// ListReaders yields each reader once, fetching a page at a time, whatever this
// client deletes meanwhile. An error is the last thing yielded, and means that
// the list is incomplete. opts may be nil.
func (c *Client) ListReaders(ctx context.Context, opts *ListReadersOptions) iter.Seq2[api.Reader, error] {
	const op = "list readers"
	var search string
	if opts != nil {
		search = opts.SearchEmail
	}
	return listing(op, func(visit func(api.Reader) bool) error {
		id := func(r api.Reader) string { return r.ReaderID }
		return readerPages(ctx, c, op, search, id, func([]api.Reader, guard.Mark) {}).Each(visit)
	})
}

// listedReader is a reader with what an edit needs to know of the read.
type listedReader struct {
	reply.Entry[api.Reader]
	mark  guard.Mark
	alone bool // on its page
}

// lacksGroups tells a missing list from a null one, which means none.
func (r listedReader) lacksGroups() bool {
	return r.Value.AssociatedReaderGroups == nil && !r.Has("associated_reader_groups")
}

func (c *Client) scanReaders(ctx context.Context, op, search string, visit func(listedReader) bool) error {
	id := func(r listedReader) string { return r.Value.ReaderID }
	return unproven(readerPages(ctx, c, op, search, id, func(page []listedReader, mark guard.Mark) {
		for i := range page {
			page[i].mark, page[i].alone = mark, len(page) == 1
		}
	}).Each(visit), "")
}

// readerPages is generic so that a plain listing need not keep each page's JSON.
func readerPages[T any](ctx context.Context, c *Client, op, search string, id func(T) string, fetched func([]T, guard.Mark)) paging.List[T] {
	ctx = c.transport.HoldPlace(ctx)
	return paging.List[T]{
		Size: readersPerPage,
		Key:  func(r T) string { return state.Key(id(r)) },
		Fetch: func(page int32) (readers []T, err error) {
			params := &api.ListReadersParams{OffSet: &page}
			if search != "" {
				params.SearchEmail = &search
			}
			req, err := api.NewListReadersRequest(c.baseURL, params)
			if err != nil {
				return nil, err
			}
			mark, err := c.get(ctx, op, req, func(body *reply.Body) (err error) {
				readers, err = reply.Readers(body, id)
				return err
			})
			fetched(readers, mark)
			return readers, err
		},
		Watch: c.guard.Watcher(guard.DeletesReader),
	}
}

// searchFor returns the search that narrows a listing to the reader, if any does.
func searchFor(emailOrID string) string {
	if check.Address(emailOrID) {
		return emailOrID
	}
	return ""
}

// FindReader returns one reader, or [ErrNotFound] or [ErrAmbiguous].
//
// Text with an @ is looked up as a whole email address in any letter case, and
// other text as an ID, which means listing readers until it turns up.
func (c *Client) FindReader(ctx context.Context, emailOrID string) (api.Reader, error) {
	const op = "find reader"
	emailOrID = strings.TrimSpace(emailOrID)
	var p check.Problems
	p.ID("emailOrID", emailOrID)
	if err := invalid(p); err != nil {
		return api.Reader{}, wrap(op, err)
	}
	reader, err := c.findReader(ctx, op, emailOrID)
	return reader.Value, wrap(op, err)
}

func (c *Client) findReader(ctx context.Context, op, emailOrID string) (none listedReader, err error) {
	var (
		reader listedReader
		ids    []string
		listed int
	)
	search := searchFor(emailOrID)
	err = c.scanReaders(ctx, op, search, func(r listedReader) bool {
		listed++
		switch id := r.Value.ReaderID; {
		case state.SameID(id, emailOrID):
			reader, ids = r, []string{id}
			return false
		case strings.EqualFold(strings.TrimSpace(r.Value.Email), emailOrID):
			reader, ids = r, append(ids, id)
			return search == "" || listed > 1 || !r.alone // No service caps a page at one.
		}
		return true
	})
	switch {
	case err != nil:
		return none, err
	case len(ids) == 0:
		return none, fmt.Errorf("%w: no reader has this ID or whole email address", ErrNotFound)
	case len(ids) > 1:
		return none, fmt.Errorf("%w: pass one of the readers' IDs %q instead", ErrAmbiguous, ids)
	case check.Blank(ids[0]):
		return none, errors.New("the service lists this reader without an ID")
	}
	return reader, nil
}
