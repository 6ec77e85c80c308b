package document360

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
	"github.com/document360/document360/internal/transport"
)

// ApplyGroupEdits writes a plan as the caller ranges over it, a group at a time, with about
// 3 requests for each. It reads each group again and keeps the members of that read, but
// does not run the edit again. A group that is gone, or whose title, description or scope
// has changed since the plan, gets [ErrConflict]. It stops and yields refusals as [Client.Apply] does.
func (c *Client) ApplyGroupEdits(ctx context.Context, plan *GroupPlan) iter.Seq2[GroupChange, error] {
	const op = "apply group edits"
	return func(yield func(GroupChange, error) bool) {
		if plan == nil {
			yield(GroupChange{}, wrap(op, nilPlan("PlanGroupEdits")))
			return
		}
		for _, change := range plan.changes {
			err := c.applyGroup(ctx, op, &change)
			if !yield(change.clone(), wrap(op, err)) {
				return
			}
			isQuotaTooBusy := errors.Is(err, transport.ErrStale)
			if isQuotaTooBusy || endsTheRun(ctx, err) {
				return
			}
		}
		for _, r := range plan.Refused() {
			if !yield(GroupChange{Before: r.Group, After: state.OfGroup(r.Group)}, wrap(op, r.Err)) {
				return
			}
		}
	}
}

var (
	errGroupChanged = fmt.Errorf("%w: the group has changed since it was planned: plan again", ErrConflict)
	errGroupGone    = fmt.Errorf("%w: the group no longer exists", ErrConflict)
)

// plannedGroup is a change with what it needs to know of the plan's listing.
type plannedGroup struct {
	GroupChange
	hiddenGrants string // a part of Before's scope that only the JSON showed
}

func (c *Client) applyGroup(ctx context.Context, op string, change *plannedGroup) error {
	err := c.runGroupEdit(ctx, op, change.Before.ReaderGroupID, change.propose)
	change.Applied = err == nil
	if errors.Is(err, ErrNotFound) && !isUnknownReaderRefusal(err) {
		return markOutcomeUnknown(errGroupGone, errors.Is(err, ErrOutcomeUnknown))
	}
	return err
}

// propose gives the change the members of a new read, unless the rest has changed.
func (p *plannedGroup) propose(now groupRead) (api.UpdateReaderGroupRequest, bool, error) {
	current := now.asUpdate()
	hasChanged := len(state.GroupDifferences(state.OfGroup(p.Before), current)) > 0
	if hasChanged || now.HiddenGrants(current.AccessScope) != p.hiddenGrants {
		return current, false, errGroupChanged
	}
	p.Before = now.Value
	p.Before.ReaderGroupID = now.id // A reply may lack it.
	p.After.AssociatedReaders = current.AssociatedReaders
	p.After.AssociatedInvitedSSOUsers = current.AssociatedInvitedSSOUsers
	return proposeGroup(now, func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		*next = p.After
		return nil
	})
}
