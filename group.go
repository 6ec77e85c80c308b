package document360

import (
	"context"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/transport"
)

// AddReaderGroup creates a group and returns the new ID. Title and AccessScope
// are required, and the title must be unique.
func (c *Client) AddReaderGroup(ctx context.Context, req api.AddReaderGroupRequest) (id string, err error) {
	const op = "add reader group"
	req.Title = pasted.TrimName(req.Title)
	var p check.Problems
	p.NewGroup(req)
	if err := validationError(p); err != nil {
		return "", wrap(op, err)
	}
	httpReq, err := api.NewAddReaderGroupRequest(c.baseURL, req)
	if err != nil {
		return "", wrap(op, err)
	}

	members := slices.Concat(req.AssociatedReaders, req.AssociatedInvitedSSOUsers)
	ctx = c.transport.HoldPlace(ctx)
	turn, err := c.guard.StartWrite(ctx, guard.AddGroup(members))
	if err != nil {
		return "", wrap(op, err)
	}
	defer turn.Leave()
	id, err = c.add(ctx, transport.Call{Name: op}, httpReq)
	return id, wrap(op, setRefusedMemberHint(err, members, deletedNewMember))
}

// UpdateReaderGroup replaces a group's title, access scope and both lists of members.
// An empty list removes everyone in it, and a nil one is refused.
// It does not read, so it trims the title even if the service holds it with that
// padding. To change only part of a group, use [Client.EditReaderGroup].
func (c *Client) UpdateReaderGroup(ctx context.Context, groupID string, req api.UpdateReaderGroupRequest) (*api.Envelope, error) {
	const op = "update reader group"
	req.Title = pasted.TrimName(req.Title)
	var p check.Problems
	p.ID("groupId", groupID)
	p.Group(req)
	if err := validationError(p); err != nil {
		return nil, wrap(op, err)
	}
	httpReq, err := api.NewUpdateReaderGroupRequest(c.baseURL, groupID, req)
	if err != nil {
		return nil, wrap(op, err)
	}
	claim := guard.UpdateGroup(groupID, allMembers(req))
	envelope, err := c.writeInTurn(ctx, op, claim, httpReq)
	err = setGroupIDHint(err, groupID)
	return envelope, wrap(op, setRefusedMemberHint(err, allMembers(req), deletedNewOrOldMember))
}

// DeleteReaderGroup removes a group, which cannot be undone. Its members stay readers,
// and keep only their own scope and their other groups. It reports a lost reply as
// [Client.DeleteReader] does.
func (c *Client) DeleteReaderGroup(ctx context.Context, groupID string) (*api.Envelope, error) {
	const op = "delete reader group"
	var p check.Problems
	p.ID("groupId", groupID)
	if err := validationError(p); err != nil {
		return nil, wrap(op, err)
	}
	req, err := api.NewDeleteReaderGroupRequest(c.baseURL, groupID)
	if err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.writeInTurn(ctx, op, guard.DeleteGroup(groupID), req)
	return envelope, wrap(op, setGroupIDHint(err, groupID))
}
