package document360

import (
	"context"
	"fmt"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/state"
)

// AddGroupMembers puts readers into a group with one write, or none if they are
// all in it. It keeps the title, description, scope and other members. Pass
// readers from a listing, as IsInviteSSOUser decides which list each one joins.
// A group whose scope cannot be written back gets [ErrOpaqueScope].
func (c *Client) AddGroupMembers(ctx context.Context, groupID string, readers ...api.Reader) error {
	const op = "add group members"
	return wrap(op, c.editMembers(ctx, op, groupID, readers, func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		present := memberKeys(next)
		for _, r := range readers {
			switch key := state.Key(r.ReaderID); {
			case present[key]:
			case r.IsInviteSSOUser:
				next.AssociatedInvitedSSOUsers, present[key] = append(next.AssociatedInvitedSSOUsers, r.ReaderID), true
			default:
				next.AssociatedReaders, present[key] = append(next.AssociatedReaders, r.ReaderID), true
			}
		}
		return nil
	}))
}

// RemoveGroupMembers takes readers out of a group with one write, or none if
// none is in it. It keeps and refuses what [Client.AddGroupMembers] does.
func (c *Client) RemoveGroupMembers(ctx context.Context, groupID string, readers ...api.Reader) error {
	const op = "remove group members"
	return wrap(op, c.editMembers(ctx, op, groupID, readers, func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		ids, invited := make([]string, len(readers)), false
		present := memberKeys(next)
		var p check.Problems
		for i, r := range readers {
			ids[i], invited = r.ReaderID, invited || r.IsInviteSSOUser
			if check.IsAddress(r.ReaderID) && r.Email == "" && !present[r.ReaderID] {
				p.Add(fmt.Sprintf("readers[%d].reader_id", i), "is no member, and looks like an email address: pass the reader that FindReader gives")
			}
		}
		next.AssociatedReaders = state.Without(next.AssociatedReaders, ids)
		if invited || next.AssociatedInvitedSSOUsers != nil { // Nil is a list that went unread.
			next.AssociatedInvitedSSOUsers = state.Without(next.AssociatedInvitedSSOUsers, ids)
		}
		return validationError(p)
	}))
}

func memberKeys(g *api.UpdateReaderGroupRequest) map[string]bool {
	keys := map[string]bool{}
	for _, id := range slices.Concat(g.AssociatedReaders, g.AssociatedInvitedSSOUsers) {
		keys[state.Key(id)] = true
	}
	return keys
}

func (c *Client) editMembers(ctx context.Context, op, groupID string, readers []api.Reader, edit GroupEdit) error {
	var p check.Problems
	p.ID("groupId", groupID)
	var ids []string
	for i, r := range readers {
		p.Entry("readers", i, ".reader_id", r.ReaderID)
		ids = append(ids, r.ReaderID)
	}
	if err := validationError(p); err != nil || len(readers) == 0 {
		return err
	}
	return c.editGroup(ctx, op, groupID, guard.BeforeGroupRead(groupID, ids...), edit)
}
