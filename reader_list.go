package document360

import (
	"cmp"
	"context"
	"iter"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/reply"
	"github.com/document360/document360/internal/state"
)

// ListReadersOptions narrows [Client.ListReaders].
type ListReadersOptions struct {
	// SearchEmail keeps the readers whose address contains it, in any letter case.
	SearchEmail string
}

// ListReaders yields each reader once, fetching a page at a time, whoever is
// deleted meanwhile. An error is the last thing yielded, and means that
// the list is incomplete. opts may be nil.
func (c *Client) ListReaders(ctx context.Context, opts *ListReadersOptions) iter.Seq2[api.Reader, error] {
	const op = "list readers"
	var given string
	if opts != nil {
		given = opts.SearchEmail
	}
	search := pasted.Trim(given)
	var p check.Problems
	p.Text("SearchEmail", search)
	return newListing(op, func(visit func(api.Reader) bool) error {
		if err := validationError(p); err != nil {
			return err
		}
		if search == "" && given != "" {
			return nil // Nothing but padding matches nobody. An empty search would match everybody.
		}
		ctx := c.transport.HoldPlace(ctx)
		id := func(r api.Reader) string { return r.ReaderID }
		fetch := func(page int32) ([]api.Reader, error) {
			readers, _, err := getReaders(ctx, c, op, &guard.ReadClock{}, search, page, id)
			return readers, err
		}
		return readerList(c, id, fetch).Each(visit)
	})
}

// readersPerPage also holds for the members of one group.
const readersPerPage = 5000

// listedReader is a reader with what an edit needs to know of the read. It keeps
// a copy of its JSON, which is why ListReaders does without it.
type listedReader struct {
	reply.Entry[api.Reader]
	mark        guard.Mark
	page        int32
	aloneOnPage bool
}

func (r listedReader) id() string { return r.Value.ReaderID }

func (r listedReader) hasAddress(email string) bool { return state.SameAddress(r.Value.Email, email) }

// lacksGroups reports a missing list. A null one, which means none, is read as empty.
func (r listedReader) lacksGroups() bool { return r.Value.AssociatedReaderGroups == nil }

// walkReaders lists readers for the SDK's own use, and returns the mark of the
// first page. A failed listing proves nothing, so its error is never ErrNotFound.
func (c *Client) walkReaders(ctx context.Context, op, search string, visit func(listedReader) bool) (guard.Mark, error) {
	ctx = c.transport.HoldPlace(ctx)
	var first guard.Mark
	var clock guard.ReadClock
	fetch := func(page int32) ([]listedReader, error) {
		readers, mark, err := c.getListedReaders(ctx, op, &clock, search, page)
		first = cmp.Or(first, mark)
		return readers, err
	}
	err := readerList(c, listedReader.id, fetch).Each(visit)
	return first, clearNotFoundInPlace(err, "")
}

func (c *Client) getListedReaders(ctx context.Context, op string, clock *guard.ReadClock, search string, page int32) ([]listedReader, guard.Mark, error) {
	readers, mark, err := getReaders(ctx, c, op, clock, search, page, listedReader.id)
	for i := range readers {
		readers[i].mark = mark
		readers[i].page = page
		readers[i].aloneOnPage = len(readers) == 1
	}
	return readers, mark, err
}

func readerList[T any](c *Client, id func(T) string, fetch func(page int32) ([]T, error)) paging.List[T] {
	return paging.List[T]{
		Size:        readersPerPage,
		Key:         func(r T) string { return state.Key(id(r)) },
		Fetch:       fetch,
		LastRemoval: func() uint64 { return c.guard.LastChange(guard.ReaderList) },
	}
}

// getReaders fetches one page, as api.Reader or as listedReader.
func getReaders[T any](ctx context.Context, c *Client, op string, clock *guard.ReadClock, search string, page int32, id func(T) string) ([]T, guard.Mark, error) {
	params := &api.ListReadersParams{OffSet: &page}
	if search != "" {
		params.SearchEmail = &search
	}
	req, err := api.NewListReadersRequest(c.baseURL, params)
	if err != nil {
		return nil, guard.Mark{}, err
	}
	var readers []T
	mark, err := c.read(ctx, op, clock, req, func(body *reply.Body) (err error) {
		readers, err = reply.Readers(body, id)
		return err
	})
	return readers, mark, err
}
