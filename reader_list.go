package document360

import (
	"context"
	"iter"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/reply"
	"github.com/document360/document360/internal/state"
)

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
	return newListing(op, func(visit func(api.Reader) bool) error {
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
	return hideNotFound(readerPages(ctx, c, op, search, id, func(page []listedReader, mark guard.Mark) {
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

const readersPerPage = 5000 // also the members of one group
