package document360

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/state"
	"github.com/document360/document360/internal/transport"
)

const groupsPerPage = 5

// AddReaderGroup creates a group and returns the new ID. Title and AccessScope
// are required, and the title must be unique.
func (c *Client) AddReaderGroup(ctx context.Context, req api.AddReaderGroupRequest) (id string, err error) {
	const op = "add reader group"
	var p check.Problems
	p.Group(api.UpdateReaderGroupRequest(req))
	httpReq, err := api.NewAddReaderGroupRequest(c.baseURL, req)
	if err := cmp.Or(invalid(p), err); err != nil {
		return "", wrap(op, err)
	}
	id, err = c.create(ctx, op, guard.Group("", req.AssociatedReaders, req.AssociatedInvitedSSOUsers), httpReq)
	return id, wrap(op, byID(err, req.AssociatedReaders, req.AssociatedInvitedSSOUsers))
}

// UpdateReaderGroup replaces a group's title and access scope. A member list
// that is nil is left out of the request; any other replaces the current one,
// so an empty list removes everyone. To change only part of a group, use
// [Client.EditReaderGroup].
func (c *Client) UpdateReaderGroup(ctx context.Context, groupID string, req api.UpdateReaderGroupRequest) (*api.Envelope, error) {
	const op = "update reader group"
	var p check.Problems
	p.ID("groupId", groupID)
	p.Group(req)
	httpReq, err := api.NewUpdateReaderGroupRequest(c.baseURL, groupID, req)
	if err := cmp.Or(invalid(p), err); err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.write(ctx, op, guard.Group(groupID, req.AssociatedReaders, req.AssociatedInvitedSSOUsers), httpReq)
	return envelope, wrap(op, byID(err, req.AssociatedReaders, req.AssociatedInvitedSSOUsers))
}

// DeleteReaderGroup removes a group. It reports a lost reply as
// [Client.DeleteReader] does.
func (c *Client) DeleteReaderGroup(ctx context.Context, groupID string) (*api.Envelope, error) {
	const op = "delete reader group"
	var p check.Problems
	p.ID("groupId", groupID)
	req, err := api.NewDeleteReaderGroupRequest(c.baseURL, groupID)
	if err := cmp.Or(invalid(p), err); err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.write(ctx, op, guard.GroupGone(groupID), req)
	return envelope, wrap(op, err)
}

// GetReaderGroup returns a group with all its members, from every page.
func (c *Client) GetReaderGroup(ctx context.Context, groupID string) (api.ReaderGroup, error) {
	const op = "get reader group"
	var p check.Problems
	p.ID("groupId", groupID)
	if err := invalid(p); err != nil {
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
	if err := invalid(p); err != nil {
		return api.ReaderGroup{}, wrap(op, err)
	}
	ctx = c.transport.HoldPlace(ctx)
	var groups []api.ReaderGroup
	if err := c.scanGroups(ctx, op, true, func(g api.ReaderGroup) bool {
		groups = append(groups, g)
		return true
	}); err != nil {
		return api.ReaderGroup{}, wrap(op, unproven(err, ""))
	}
	group, err := theOne(groups, "the project", "group", title, func(g api.ReaderGroup) (string, []string) {
		return g.ReaderGroupID, []string{g.Title}
	})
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
	return listing(op, func(visit func(api.ReaderGroup) bool) error { return c.scanGroups(ctx, op, exclude, visit) })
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

// GroupEdit changes next, which starts as a deep copy of the group's current
// state, with all its members. Leaving next alone means no write, and so does
// returning an error. To remove every member set an empty list, not nil.
//
// Unlike an [Edit], a GroupEdit may run again on a fresh read, so it should have
// no other effect. It may call the client.
type GroupEdit func(current api.ReaderGroup, next *api.UpdateReaderGroupRequest) error

// EditReaderGroup changes one group and keeps everything that edit leaves alone.
// It writes only if something changed, and then sends the members and the
// description too. The errors to expect are [ErrNotFound], [ErrOpaqueScope] and,
// if the group keeps changing, [ErrConflict].
func (c *Client) EditReaderGroup(ctx context.Context, groupID string, edit GroupEdit) error {
	const op = "edit reader group"
	var p check.Problems
	p.ID("groupId", groupID)
	p.Edit(edit == nil)
	if err := invalid(p); err != nil {
		return wrap(op, err)
	}
	return wrap(op, c.editGroup(ctx, op, groupID, edit))
}

// editGroup reads a group, runs edit and writes the result if it differs.
func (c *Client) editGroup(ctx context.Context, op, groupID string, edit GroupEdit) error {
	ctx = c.transport.HoldPlace(ctx)
	var (
		group     *paging.Group
		next      api.UpdateReaderGroupRequest
		uncertain bool
	)
	err := c.guard.Edit(ctx, transport.Call{Name: op}, guard.Group(groupID, nil, nil), guard.Steps{
		Read: func() (read guard.Read, err error) {
			if group, read.Mark, err = c.readGroup(ctx, op, groupID, nil); err != nil {
				return read, err
			}
			current := state.OfGroup(group.Value)
			read.Saw = guard.Group(groupID, current.AssociatedReaders, current.AssociatedInvitedSSOUsers)
			read.Torn, err = group.PagesShifted()
			return read, err
		},
		Edit: func() (sets guard.Fact, differs bool, err error) {
			if uncertain && state.SameGroup(state.OfGroup(group.Value), next) {
				return sets, false, nil // Our own write ran, and its reply was lost.
			}
			next, differs, err = proposeGroup(group, edit)
			return guard.Group(groupID, next.AssociatedReaders, next.AssociatedInvitedSSOUsers), differs, err
		},
		Write: func(call transport.Call) error {
			body := next
			if *body.Description == "" && !group.Has("description") {
				body.Description = nil
			}
			req, err := api.NewUpdateReaderGroupRequest(c.baseURL, groupID, body)
			if err == nil {
				_, err = c.send(ctx, call, req)
			}
			uncertain = uncertain || errors.Is(err, ErrOutcomeUnknown)
			return byID(err, next.AssociatedReaders, next.AssociatedInvitedSSOUsers)
		},
	})
	return doubt(explain(err), uncertain)
}

// proposeGroup runs an edit, and checks the result if it differs from the group.
func proposeGroup(group *paging.Group, edit GroupEdit) (next api.UpdateReaderGroupRequest, differs bool, err error) {
	var p check.Problems
	if group.LacksReaders {
		p.Unread("associated_readers", "UpdateReaderGroup")
		return next, false, invalid(p)
	}
	current, next := state.OfGroup(group.Value), state.OfGroup(group.Value)
	if group.LacksInvited { // An update without this list leaves it alone.
		current.AssociatedInvitedSSOUsers, next.AssociatedInvitedSSOUsers = nil, nil
	}
	if err := edit(state.CopyGroup(group.Value), &next); err != nil {
		return next, false, err
	}
	next = state.CompleteGroup(current, next)
	if group.LacksInvited && next.AssociatedInvitedSSOUsers != nil {
		p.Unread("associated_invited_sso_users", "UpdateReaderGroup")
	} else if state.SameGroup(current, next) {
		return next, false, nil
	}
	p.EditedGroup(current, next)
	hidden := group.HiddenGrants(current.AccessScope)
	return next, true, cmp.Or(writable(current.AccessScope, next.AccessScope, hidden, "use the portal, edit each reader's groups, or give the group another level"), invalid(p))
}
