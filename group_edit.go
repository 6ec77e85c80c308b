package document360

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/state"
	"github.com/document360/document360/internal/transport"
)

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
	if err := validationError(p); err != nil {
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
			return explainMistakenID(err, slices.Concat(next.AssociatedReaders, next.AssociatedInvitedSSOUsers)...)
		},
	})
	return markOutcomeUnknown(explain(err), uncertain)
}

// proposeGroup runs an edit, and checks the result if it differs from the group.
func proposeGroup(group *paging.Group, edit GroupEdit) (next api.UpdateReaderGroupRequest, differs bool, err error) {
	var p check.Problems
	if group.LacksReaders {
		p.Unread("associated_readers", "UpdateReaderGroup")
		return next, false, validationError(p)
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
	return next, true, cmp.Or(checkScopeWritable(current.AccessScope, next.AccessScope, hidden, "use the portal, edit each reader's groups, or give the group another level"), validationError(p))
}
