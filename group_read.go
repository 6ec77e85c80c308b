package document360

import (
	"cmp"
	"context"
	"errors"
	"net/http"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/reply"
)

// GetReaderGroup returns a group with all its members, from every page.
func (c *Client) GetReaderGroup(ctx context.Context, groupID string) (api.ReaderGroup, error) {
	const op = "get reader group"
	var p check.Problems
	p.ID("groupId", groupID)
	if err := validationError(p); err != nil {
		return api.ReaderGroup{}, wrap(op, err)
	}
	group, err := c.getWholeGroup(ctx, op, groupID)
	if err != nil {
		return api.ReaderGroup{}, wrap(op, err)
	}
	return group.Value, nil
}

// FindReaderGroup returns the group with a title, and all its members. The title
// must match whole. The same spelling wins, then one in any letter case, and then one
// that also differs in the kind or number of spaces between its words. Padding and a
// final joiner never count, so "Sales" beside "Sales " is ambiguous. Where groups share
// a title, pass an ID. The errors to expect are [ErrNotFound] and [ErrAmbiguous].
//
// It takes 1 request for every five groups in the project, and 3 more, which makes
// 15 in a project with 60 groups. So keep the ID, rather than look it up for each call.
func (c *Client) FindReaderGroup(ctx context.Context, title string) (api.ReaderGroup, error) {
	const op = "find reader group"
	title = pasted.Trim(title)
	var p check.Problems
	p.Required("title", title, "the group's title")
	if err := validationError(p); err != nil {
		return api.ReaderGroup{}, wrap(op, err)
	}
	ctx = c.transport.HoldPlace(ctx)
	var groups []api.ReaderGroup
	err := c.walkGroups(ctx, op, true, func(g groupRead) bool {
		groups = append(groups, g.Value)
		return true
	})
	if err != nil {
		return api.ReaderGroup{}, wrap(op, clearNotFoundInPlace(err, ""))
	}
	group, err := groupKind.findByName(groups, "the project", title)
	if err != nil {
		return api.ReaderGroup{}, wrap(op, err)
	}
	whole, err := c.getWholeGroup(ctx, op, group.ReaderGroupID)
	if err != nil {
		return api.ReaderGroup{}, wrap(op, err)
	}
	return whole.Value, nil
}

// getWholeGroup reads a group for the caller. An edit has stricter checks of its own.
func (c *Client) getWholeGroup(ctx context.Context, op, groupID string) (groupRead, error) {
	lastRemoval := func() uint64 { return c.guard.LastChange(guard.MemberLists) }
	return c.readGroupPages(ctx, op, groupID, lastRemoval)
}

// groupRead is a group with what an edit needs to know of the read.
type groupRead struct {
	*paging.Group
	id   string     // as the caller gave it, since a reply may lack it
	mark guard.Mark // of the first page; zero for an entry of the list of groups, which no write rests on
}

// readGroupPages reads every page of a group's members. lastRemoval may be nil.
func (c *Client) readGroupPages(ctx context.Context, op, groupID string, lastRemoval func() uint64) (groupRead, error) {
	ctx = c.transport.HoldPlace(ctx)
	var first guard.Mark
	var clock guard.ReadClock
	fetch := func(page int32) (reply.Entry[api.ReaderGroup], error) {
		entry, mark, err := c.getGroupPage(ctx, op, &clock, groupID, page)
		first = cmp.Or(first, mark)
		return entry, err
	}
	group, err := paging.ReadGroup(readersPerPage, lastRemoval, fetch)
	return groupRead{Group: group, id: groupID, mark: first}, err
}

func (c *Client) getGroupPage(ctx context.Context, op string, clock *guard.ReadClock, groupID string, page int32) (reply.Entry[api.ReaderGroup], guard.Mark, error) {
	var entry reply.Entry[api.ReaderGroup]
	req, err := api.NewGetReaderGroupRequest(c.baseURL, groupID, &api.GetReaderGroupParams{OffSet: &page})
	if err != nil {
		return entry, guard.Mark{}, err
	}
	mark, err := c.read(ctx, op, clock, req, func(body *reply.Body) (err error) {
		entry, err = body.Group(page == 1)
		return err
	})
	apiErr, ok := errors.AsType[*APIError](err)
	if ok && apiErr.StatusCode == http.StatusNotFound && page > 1 {
		err = clearNotFoundInPlace(err, "") // It may be the page that is not there.
	}
	return entry, mark, setGroupIDHint(err, groupID)
}
