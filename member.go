package document360

import (
	"context"
	"fmt"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/transport"
)

// AddGroupMembers puts readers into a group with one write, or none if they are
// all in it. It keeps the title, description, scope and other members. Pass
// readers from a listing, as IsInviteSSOUser decides which list each one joins.
// A group whose scope cannot be written back gets [ErrOpaqueScope].
//
// A call is all or nothing. If one of its readers has been deleted, nobody is added
// and the error is [ErrNotFound]. List the readers again, and repeat the call. If it
// fails again, the deleted reader may be a member whom the group still lists.
// [Client.RemoveGroupMembers] takes such a member out.
//
// Member calls that wait for the same group share their reads and their write. They
// take effect in the order in which they came, and each gets its own result. If
// ctx ends first, the change is not written, or the error is [ErrOutcomeUnknown].
//
// The oldest of those calls sends the requests. So its context's values are the
// ones that reach the HTTP client and the log, and the other calls' values may not.
func (c *Client) AddGroupMembers(ctx context.Context, groupID string, readers ...api.Reader) error {
	const op = "add group members"
	call := &memberCall{groupID: groupID, readers: slices.Clone(readers), isAdd: true}
	return wrap(op, c.changeMembers(ctx, op, call))
}

// RemoveGroupMembers takes readers out of a group with one write, or none if
// none is in it. It keeps and refuses what [Client.AddGroupMembers] does, and
// shares requests in the same way, with the oldest call's context values.
func (c *Client) RemoveGroupMembers(ctx context.Context, groupID string, readers ...api.Reader) error {
	const op = "remove group members"
	call := &memberCall{groupID: groupID, readers: slices.Clone(readers)}
	return wrap(op, c.changeMembers(ctx, op, call))
}

func (c *Client) changeMembers(ctx context.Context, op string, call *memberCall) error {
	var p check.Problems
	p.ID("groupId", call.groupID)
	for i, r := range call.readers {
		p.Entry("readers", i, ".reader_id", r.ReaderID)
		field := fmt.Sprintf("readers[%d].reader_id", i)
		if call.isAdd {
			p.StoredID(field, r.ReaderID)
		} else {
			p.Text(field, r.ReaderID) // The group may hold a bad ID. See checkRemovedIDs.
		}
	}
	if err := validationError(p); err != nil {
		return err
	}
	if len(call.readers) == 0 {
		return nil
	}

	ctx, leavePlace := c.transport.HoldPlaceForWrites(ctx, 1)
	defer leavePlace()
	waitCtx, endWait := context.WithCancel(ctx)
	call.endWait = endWait
	c.memberQueue.join(&c.guard, call)
	defer func() {
		_ = c.memberQueue.finish(call, transport.ErrStopped) // This counts only after a panic.
		call.turn.Leave()
	}()
	// The wait also ends when an older call has done the work, and that result stands.
	if err := call.turn.Wait(waitCtx); err != nil {
		return c.memberQueue.finish(call, err)
	}
	run := memberRun{editRun: editRun{client: c, op: op, turn: call.turn}, own: call}
	return run.serve(ctx)
}
