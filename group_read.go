package document360

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"net/http"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/reply"
	"github.com/document360/document360/internal/state"
)

// GetReaderGroup returns a group with all its members, from every page.
func (c *Client) GetReaderGroup(ctx context.Context, groupID string) (api.ReaderGroup, error) {
	const op = "get reader group"
	var p check.Problems
	p.ID("groupId", groupID)
	if err := validationError(p); err != nil {
		return api.ReaderGroup{}, wrap(op, err)
	}
	group, err := c.wholeGroup(ctx, op, groupID)
	return group, wrap(op, err)
}

// FindReaderGroup returns the group with a title, and all its members. The title
// must match whole, in any letter case, and an exact one wins. The errors to
// expect are [ErrNotFound] and [ErrAmbiguous].
func (c *Client) FindReaderGroup(ctx context.Context, title string) (api.ReaderGroup, error) {
	const op = "find reader group"
	var p check.Problems
	p.Required("title", title, "the group's title")
	if err := validationError(p); err != nil {
		return api.ReaderGroup{}, wrap(op, err)
	}
	ctx = c.transport.HoldPlace(ctx)
	var groups []api.ReaderGroup
	if err := c.scanGroups(ctx, op, true, func(g api.ReaderGroup) bool {
		groups = append(groups, g)
		return true
	}); err != nil {
		return api.ReaderGroup{}, wrap(op, hideNotFound(err, ""))
	}
	group, err := groupKind.findByName(groups, "the project", title)
	if err == nil {
		group, err = c.wholeGroup(ctx, op, group.ReaderGroupID)
	}
	return group, wrap(op, err)
}

// ListReaderGroupsOptions narrows [Client.ListReaderGroups].
type ListReaderGroupsOptions struct {
	// ExcludeReaders leaves out the members of each group. Both lists are then
	// nil, which an update does not send.
	ExcludeReaders bool
}

// ListReaderGroups yields each group once, fetching five at a time, whatever
// this client deletes meanwhile. A group whose members fill a page is fetched
// again in full. An error is the last thing yielded, and means that the list is
// incomplete. opts may be nil.
func (c *Client) ListReaderGroups(ctx context.Context, opts *ListReaderGroupsOptions) iter.Seq2[api.ReaderGroup, error] {
	const op = "list reader groups"
	exclude := opts != nil && opts.ExcludeReaders
	return newListing(op, func(visit func(api.ReaderGroup) bool) error { return c.scanGroups(ctx, op, exclude, visit) })
}

func (c *Client) scanGroups(ctx context.Context, op string, exclude bool, visit func(api.ReaderGroup) bool) error {
	ctx = c.transport.HoldPlace(ctx)
	watch := c.guard.Watcher(guard.DeletesGroup)
	deleted := watch()
	var groupErr error
	err := paging.List[api.ReaderGroup]{
		Size:  groupsPerPage,
		Key:   func(g api.ReaderGroup) string { return state.Key(g.ReaderGroupID) },
		Fetch: func(page int32) ([]api.ReaderGroup, error) { return c.groupPage(ctx, op, page, exclude) },
		Watch: watch,
	}.Each(func(g api.ReaderGroup) bool {
		var err error
		if exclude {
			g.AssociatedReaders, g.AssociatedInvitedSSOUsers = nil, nil
		} else if len(g.AssociatedReaders)+len(g.AssociatedInvitedSSOUsers) >= readersPerPage {
			g, err = c.wholeGroup(ctx, op, g.ReaderGroupID)
		}
		if errors.Is(err, ErrNotFound) && deleted() {
			return true
		}
		groupErr = err
		return err == nil && visit(g)
	})
	return cmp.Or(err, groupErr)
}

func (c *Client) groupPage(ctx context.Context, op string, page int32, exclude bool) ([]api.ReaderGroup, error) {
	params := &api.ListReaderGroupsParams{OffSet: &page}
	if exclude {
		params.ExcludeReaders = &exclude
	}
	req, err := api.NewListReaderGroupsRequest(c.baseURL, params)
	if err != nil {
		return nil, err
	}
	return getList(ctx, c, op, req, func(g api.ReaderGroup) string { return g.ReaderGroupID })
}

// wholeGroup reads a group for the caller.
func (c *Client) wholeGroup(ctx context.Context, op, groupID string) (api.ReaderGroup, error) {
	group, _, err := c.readGroup(ctx, op, groupID, c.guard.Watcher(guard.ShortensGroup(groupID)))
	if err != nil {
		return api.ReaderGroup{}, err
	}
	return group.Value, nil
}

// readGroup reads every page of a group's members, and returns the mark of the first.
func (c *Client) readGroup(ctx context.Context, op, groupID string, watch func() func() bool) (*paging.Group, guard.Mark, error) {
	ctx = c.transport.HoldPlace(ctx)
	var first guard.Mark
	group, err := paging.ReadGroup(readersPerPage, watch, func(page int32) (part reply.Entry[api.ReaderGroup], err error) {
		req, err := api.NewGetReaderGroupRequest(c.baseURL, groupID, &api.GetReaderGroupParams{OffSet: &page})
		if err != nil {
			return part, err
		}
		mark, err := c.get(ctx, op, req, func(body *reply.Body) (err error) {
			part, err = body.Group(page == 1)
			return err
		})
		first = cmp.Or(first, mark)
		if e, ok := errors.AsType[*APIError](err); ok && page > 1 && e.StatusCode == http.StatusNotFound {
			err = hideNotFound(err, "") // It may be the page that is not there.
		}
		return part, err
	})
	return group, first, err
}

const groupsPerPage = 5
