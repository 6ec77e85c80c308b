package document360

import (
	"context"
	"errors"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/transport"
)

// AddGroupMembers puts readers into a group with one write, or none if they are
// all in it. It keeps the title, description, scope and other members. Pass
// readers from a listing, as IsInviteSSOUser decides which list each one joins.
// A group whose scope cannot be written back gets [ErrOpaqueScope].
func (c *Client) AddGroupMembers(ctx context.Context, groupID string, readers ...api.Reader) error {
	const op = "add group members"
	return wrap(op, c.editMembers(ctx, op, groupID, readers, func(g *api.ReaderGroup) {
		present := map[string]bool{}
		for _, id := range slices.Concat(g.AssociatedReaders, g.AssociatedInvitedSSOUsers) {
			present[id] = true
		}
		for _, r := range readers {
			switch {
			case present[r.ReaderID]:
			case r.IsInviteSSOUser:
				g.AssociatedInvitedSSOUsers = append(g.AssociatedInvitedSSOUsers, r.ReaderID)
			default:
				g.AssociatedReaders = append(g.AssociatedReaders, r.ReaderID)
			}
			present[r.ReaderID] = true
		}
	}))
}

// RemoveGroupMembers takes readers out of a group with one write, or none if
// none is in it. It keeps and refuses what [Client.AddGroupMembers] does.
func (c *Client) RemoveGroupMembers(ctx context.Context, groupID string, readers ...api.Reader) error {
	const op = "remove group members"
	return wrap(op, c.editMembers(ctx, op, groupID, readers, func(g *api.ReaderGroup) {
		leaving := map[string]bool{}
		for _, r := range readers {
			leaving[r.ReaderID] = true
		}
		leaves := func(id string) bool { return leaving[id] }
		g.AssociatedReaders = slices.DeleteFunc(g.AssociatedReaders, leaves)
		g.AssociatedInvitedSSOUsers = slices.DeleteFunc(g.AssociatedInvitedSSOUsers, leaves)
	}))
}

// editMembers reads the group, lets edit grow or shrink its lists, and writes it.
func (c *Client) editMembers(ctx context.Context, op, groupID string, readers []api.Reader, edit func(*api.ReaderGroup)) error {
	var p check.Problems
	p.ID("groupId", groupID)
	for i, r := range readers {
		p.Entry("readers", i, ".reader_id", r.ReaderID)
	}
	if err := invalid(p); err != nil || len(readers) == 0 {
		return err
	}
	unlock, err := c.guard.Lock(ctx, "group "+groupID)
	if err != nil {
		return err
	}
	defer unlock()

	ctx = c.transport.HoldPlace(ctx)
	uncertain := false
	for range guard.MaxRereads + 1 {
		err = c.writeMembers(ctx, op, groupID, edit)
		uncertain = uncertain || errors.Is(err, ErrOutcomeUnknown)
		if !errors.Is(err, transport.ErrStale) {
			break
		}
	}
	if uncertain {
		return outcomeUnknown(err)
	}
	return err
}

func (c *Client) writeMembers(ctx context.Context, op, groupID string, edit func(*api.ReaderGroup)) error {
	g, readAt, err := c.readGroup(ctx, op, groupID)
	if err != nil {
		return err
	}
	size := func() int { return len(g.AssociatedReaders) + len(g.AssociatedInvitedSSOUsers) }
	before := size()
	if edit(&g); size() == before {
		return nil
	}

	if err := writable(g.AccessScope, "change the members in the portal, or edit each reader's groups"); err != nil {
		return err
	}
	var p check.Problems
	if check.Blank(g.Title) {
		p.Add("title", "is blank in the service: name the group with UpdateReaderGroup first")
	}
	p.ScopeEntries(g.AccessScope)
	if err := invalid(p); err != nil {
		return err
	}

	req := api.UpdateReaderGroupRequest{
		Title: g.Title, AccessScope: g.AccessScope,
		AssociatedReaders: g.AssociatedReaders, AssociatedInvitedSSOUsers: g.AssociatedInvitedSSOUsers,
	}
	if g.Description != "" {
		req.Description = &g.Description
	}
	_, err = c.putGroup(ctx, transport.Call{Name: op, SendBy: guard.SendBy(readAt)}, groupID, req)
	return err
}
