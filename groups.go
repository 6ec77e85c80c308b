package document360

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/paging"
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
	id, err = c.create(ctx, transport.Call{Name: op}, httpReq)
	return id, wrap(op, err)
}

// UpdateReaderGroup replaces a group's title and access scope. A member list
// that is nil is left out of the request; any other replaces the current one,
// so an empty list removes everyone. To change only some members, use
// [Client.AddGroupMembers] or [Client.RemoveGroupMembers].
func (c *Client) UpdateReaderGroup(ctx context.Context, groupID string, req api.UpdateReaderGroupRequest) (*api.Envelope, error) {
	const op = "update reader group"
	var p check.Problems
	p.ID("groupId", groupID)
	p.Group(req)
	if err := invalid(p); err != nil {
		return nil, wrap(op, err)
	}
	envelope, err := c.putGroup(ctx, transport.Call{Name: op}, groupID, req)
	return envelope, wrap(op, err)
}

func (c *Client) putGroup(ctx context.Context, call transport.Call, groupID string, body api.UpdateReaderGroupRequest) (*api.Envelope, error) {
	req, err := api.NewUpdateReaderGroupRequest(c.baseURL, groupID, body)
	if err != nil {
		return nil, err
	}
	return c.change(ctx, call, req)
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
	envelope, err := c.change(ctx, transport.Call{Name: op}, req)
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
	group, _, err := c.readGroup(ctx, op, groupID)
	return group, wrap(op, err)
}

// readGroup also returns the time at which the first page was requested.
func (c *Client) readGroup(ctx context.Context, op, groupID string) (group api.ReaderGroup, readAt time.Time, err error) {
	ctx = c.transport.HoldPlace(ctx)
	type member struct {
		id   string
		list *[]string
	}
	var firstInvited []string
	fetch := func(page int32) (members []member, err error) {
		req, err := api.NewGetReaderGroupRequest(c.baseURL, groupID, &api.GetReaderGroupParams{OffSet: &page})
		if err != nil {
			return nil, err
		}
		r, err := c.send(ctx, transport.Call{Name: op}, req)
		if err != nil {
			return nil, err
		}
		var part api.ReaderGroup
		if err := c.result(r, r.Payload(), &part); err != nil {
			return nil, err
		}
		readers, invited := part.AssociatedReaders, part.AssociatedInvitedSSOUsers
		if !namesGroup(part) && (page == 1 || readers == nil) {
			return nil, c.unreadable(r, errors.New("the result is not a group"))
		}
		if page == 1 {
			group, readAt, firstInvited = part, r.raw.SentAt, invited
			group.AssociatedReaders, group.AssociatedInvitedSSOUsers = readers[:0:0], invited[:0:0]
		} else if len(invited) < readersPerPage && slices.Equal(invited, firstInvited) {
			invited = nil // The service may page only the readers, and repeat the invitations.
		}
		for _, id := range readers {
			members = append(members, member{id, &group.AssociatedReaders})
		}
		for _, id := range invited {
			members = append(members, member{id, &group.AssociatedInvitedSSOUsers})
		}
		return members, nil
	}
	err = paging.Each(readersPerPage, pastTheEnd, func(m member) member { return m }, fetch, func(m member) bool {
		*m.list = append(*m.list, m.id)
		return true
	})
	if err != nil {
		return api.ReaderGroup{}, time.Time{}, err
	}
	return group, readAt, nil
}

func namesGroup(g api.ReaderGroup) bool { return g.ReaderGroupID != "" || g.Title != "" }

// ListReaderGroupsOptions narrows [Client.ListReaderGroups].
type ListReaderGroupsOptions struct {
	// ExcludeReaders leaves out the members of each group.
	ExcludeReaders bool
}

// ListReaderGroups yields each group once, fetching five at a time. A group
// whose members fill a page is fetched again in full. An error is the last thing
// yielded, and means that the list is incomplete. opts may be nil.
func (c *Client) ListReaderGroups(ctx context.Context, opts *ListReaderGroupsOptions) iter.Seq2[api.ReaderGroup, error] {
	const op = "list reader groups"
	var exclude *bool
	if opts != nil && opts.ExcludeReaders {
		exclude = new(true)
	}
	return func(yield func(api.ReaderGroup, error) bool) {
		ctx := c.transport.HoldPlace(ctx)
		fetch := func(page int32) ([]api.ReaderGroup, error) {
			return c.groupPage(ctx, op, &api.ListReaderGroupsParams{OffSet: &page, ExcludeReaders: exclude})
		}
		var groupErr error
		err := paging.Each(groupsPerPage, pastTheEnd, func(g api.ReaderGroup) string { return g.ReaderGroupID }, fetch, func(g api.ReaderGroup) bool {
			if exclude == nil && len(g.AssociatedReaders)+len(g.AssociatedInvitedSSOUsers) >= readersPerPage {
				g, _, groupErr = c.readGroup(ctx, op, g.ReaderGroupID)
			}
			return groupErr == nil && yield(g, nil)
		})
		if err := cmp.Or(err, groupErr); err != nil {
			yield(api.ReaderGroup{}, wrap(op, err))
		}
	}
}

func (c *Client) groupPage(ctx context.Context, op string, params *api.ListReaderGroupsParams) (groups []api.ReaderGroup, err error) {
	req, err := api.NewListReaderGroupsRequest(c.baseURL, params)
	if err != nil {
		return nil, err
	}
	r, err := c.send(ctx, transport.Call{Name: op}, req)
	if err != nil {
		return nil, err
	}
	err = c.result(r, r.Payload(), &groups)
	if err == nil && len(groups) > 0 && !slices.ContainsFunc(groups, namesGroup) {
		err = c.unreadable(r, errors.New("the list does not hold groups"))
	}
	return groups, err
}
