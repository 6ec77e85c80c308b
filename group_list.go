package document360

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/reply"
	"github.com/document360/document360/internal/state"
)

// ListReaderGroupsOptions narrows [Client.ListReaderGroups].
type ListReaderGroupsOptions struct {
	// ExcludeReaders leaves out the members of each group. Both lists are then nil.
	ExcludeReaders bool
}

// ListReaderGroups yields each group once, fetching five at a time, whatever
// this client deletes meanwhile. Another client's delete can hide a group only between two
// pages that are under 10 seconds apart. A group whose members fill a page is fetched
// again in full. An error is the last thing yielded, and means that the list is
// incomplete. opts may be nil.
func (c *Client) ListReaderGroups(ctx context.Context, opts *ListReaderGroupsOptions) iter.Seq2[api.ReaderGroup, error] {
	const op = "list reader groups"
	exclude := opts != nil && opts.ExcludeReaders
	return newListing(op, func(visit func(api.ReaderGroup) bool) error {
		visitValue := func(g groupRead) bool { return visit(g.Value) }
		if exclude {
			return c.walkGroups(ctx, op, true, visitValue)
		}
		return c.walkWholeGroups(ctx, op, visitValue)
	})
}

const (
	groupsPerPage = 5
	// trustGroupPageFor spares most pages the second fetch that each full page of readers
	// gets. So few groups fit a page that it would double the cost in every project.
	trustGroupPageFor = 10 * time.Second
)

// walkWholeGroups is walkGroups with every member of each group.
func (c *Client) walkWholeGroups(ctx context.Context, op string, visit func(groupRead) bool) error {
	ctx = c.transport.HoldPlace(ctx)
	lastDelete := c.guard.LastChange(guard.GroupList)
	var groupErr error
	listErr := c.walkGroups(ctx, op, false, func(g groupRead) bool {
		if countMembers(g.Value) < readersPerPage {
			return visit(g)
		}
		whole, err := c.getWholeGroup(ctx, op, g.id)
		if errors.Is(err, ErrNotFound) && c.guard.LastChange(guard.GroupList) != lastDelete {
			return true // This client has deleted the group since its page was fetched.
		}
		if err != nil {
			groupErr = err
			return false
		}
		return visit(whole)
	})
	if listErr != nil {
		return listErr
	}
	return groupErr
}

// walkGroups visits each group with the first page of its members, or with none.
func (c *Client) walkGroups(ctx context.Context, op string, excludeMembers bool, visit func(groupRead) bool) error {
	ctx = c.transport.HoldPlace(ctx)
	list := paging.List[groupRead]{
		Size:        groupsPerPage,
		Key:         func(g groupRead) string { return state.Key(g.id) },
		Fetch:       func(page int32) ([]groupRead, error) { return c.getGroups(ctx, op, page, excludeMembers) },
		LastRemoval: func() uint64 { return c.guard.LastChange(guard.GroupList) },
		TrustFor:    trustGroupPageFor,
	}
	return list.Each(visit)
}

func (c *Client) getGroups(ctx context.Context, op string, page int32, excludeMembers bool) ([]groupRead, error) {
	params := &api.ListReaderGroupsParams{OffSet: &page}
	if excludeMembers {
		params.ExcludeReaders = new(true)
	}
	req, err := api.NewListReaderGroupsRequest(c.baseURL, params)
	if err != nil {
		return nil, err
	}
	entries, err := readList(ctx, c, op, req, func(e reply.Entry[api.ReaderGroup]) string { return e.Value.ReaderGroupID })
	if err != nil {
		return nil, err
	}
	groups := make([]groupRead, len(entries))
	for i, entry := range entries {
		if excludeMembers {
			// The service may send empty lists, which in an update would empty the group.
			entry.Value.AssociatedReaders = nil
			entry.Value.AssociatedInvitedSSOUsers = nil
		}
		groups[i] = groupRead{Group: paging.ListedGroup(entry), id: entry.Value.ReaderGroupID}
	}
	return groups, nil
}

func countMembers(g api.ReaderGroup) int {
	return len(g.AssociatedReaders) + len(g.AssociatedInvitedSSOUsers)
}
