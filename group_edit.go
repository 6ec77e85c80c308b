package document360

import (
	"context"
	"errors"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/state"
)

// GroupEdit changes next, which starts as a deep copy of the group's current
// state, with all its members. Leaving next alone means no write, and so does
// returning an error. To remove every member set an empty list, not nil. A title
// that the GroupEdit changes is trimmed before it is compared with the current one.
// As for an [Edit], repeated members and grants are dropped, and the scope starts
// without the lists that its level does not use.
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

	err := c.runGroupEdit(ctx, op, groupID, func(group groupRead) (api.UpdateReaderGroupRequest, bool, error) {
		return proposeGroup(group, edit)
	})
	return wrap(op, err)
}

// groupProposal says what to make of a group as it was read, as proposeGroup does.
type groupProposal func(groupRead) (next api.UpdateReaderGroupRequest, differs bool, err error)

// runGroupEdit is the path that EditReaderGroup and ApplyGroupEdits share.
func (c *Client) runGroupEdit(ctx context.Context, op, groupID string, propose groupProposal) error {
	ctx, run, err := c.startEdit(ctx, op, guard.BeforeGroupRead(groupID))
	if err != nil {
		return err
	}
	defer run.end()
	groupRun := groupEditRun{editRun: run}
	err = groupRun.editGroup(ctx, groupID, propose)
	return markOutcomeUnknown(err, groupRun.mayHaveRun)
}

type groupEditRun struct {
	editRun
	lastWrite  groupWrite
	mayHaveRun bool // some write got no clear answer
}

// editGroup reads, edits and writes, and starts over while the write needs that.
func (r *groupEditRun) editGroup(ctx context.Context, groupID string, propose groupProposal) error {
	for {
		group, err := r.readGroup(ctx, groupID)
		if err != nil {
			return err
		}
		if r.mayHaveRun && r.lastWrite.isProvedBy(group) {
			return nil // Our own write ran, and its reply was lost.
		}
		if err := r.lastWrite.lastingRefusal(group); err != nil {
			return err
		}

		var next api.UpdateReaderGroupRequest
		var differs bool
		r.turn.Lend(func() { next, differs, err = propose(group) })
		if err != nil || !differs {
			return err
		}

		r.lastWrite = r.writeGroup(ctx, group, next)
		if errors.Is(r.lastWrite.err, ErrOutcomeUnknown) {
			r.mayHaveRun = true
		}
		if !r.lastWrite.needsRead() {
			return r.lastWrite.err
		}
		if err := r.wastedReads.add(r.lastWrite.err); err != nil {
			return err
		}
	}
}

// proposeGroup runs an edit, and checks the result if it differs from the group.
func proposeGroup(group groupRead, edit GroupEdit) (next api.UpdateReaderGroupRequest, differs bool, err error) {
	if group.LacksReaders {
		return next, false, unreadMembers("associated_readers")
	}
	current := group.asUpdate()
	next = group.asUpdate()
	offered := state.Effective(next.AccessScope)
	next.AccessScope = offered
	err = group.mark.Excuse(func() error { return edit(state.CopyGroup(group.Value), &next) })
	if err != nil {
		return next, false, err
	}
	next.AccessScope = state.RestoreScope(current.AccessScope, offered, next.AccessScope)
	next = state.CompleteGroup(current, next)
	next.Title = pasted.TrimEditedName(current.Title, next.Title)
	if group.LacksInvited && next.AssociatedInvitedSSOUsers != nil {
		return next, false, unreadMembers("associated_invited_sso_users")
	}
	if state.SameGroup(current, next) {
		return next, false, nil
	}
	return next, true, group.checkWritable(next)
}
