package document360

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/state"
)

// GroupPlan is a [Plan] for groups. Review it, then pass it to [Client.ApplyGroupEdits].
type GroupPlan struct {
	changes []plannedGroup
	refused []GroupRefusal
}

// GroupChange is an edit of one group's title, description or scope, planned or done.
type GroupChange struct {
	// Before is the group as it was read. Once Applied, it has the members that the write kept.
	Before api.ReaderGroup
	// After is the state that the edit asked for, with the same members.
	After api.UpdateReaderGroupRequest
	// Applied is true once the write is known to have worked.
	Applied bool
}

// GroupRefusal is a group that a plan leaves alone, and why.
type GroupRefusal struct {
	Group api.ReaderGroup
	// Err is [ErrOpaqueScope], a [*ValidationError], or the edit's own error.
	Err error
}

// PlanGroupEdits runs edit once on every group, from one listing, and writes nothing. It
// refuses what [Client.EditReaderGroup] would, and any change to a group's members. It
// fails only if it cannot list all the groups; see [GroupPlan.Refused] for single ones.
func (c *Client) PlanGroupEdits(ctx context.Context, edit GroupEdit) (*GroupPlan, error) {
	const op = "plan group edits"
	var p check.Problems
	p.Edit(edit == nil)
	if err := validationError(p); err != nil {
		return nil, wrap(op, err)
	}
	plan := &GroupPlan{}
	err := c.walkWholeGroups(ctx, op, func(group groupRead) bool {
		if err := plan.add(group, edit); err != nil {
			plan.refused = append(plan.refused, GroupRefusal{Group: group.Value, Err: err})
		}
		return true
	})
	if err != nil {
		return nil, wrap(op, clearNotFoundInPlace(err, ""))
	}
	return plan, nil
}

// add plans the group's change, if it has one. Its error is a refusal.
func (p *GroupPlan) add(group groupRead, edit GroupEdit) error {
	next, differs, err := proposeGroup(group, keepingMembers(group, edit))
	if err != nil || !differs {
		return err
	}
	var problems check.Problems
	problems.ID("groupId", group.id)
	if err := validationError(problems); err != nil {
		return err
	}
	p.changes = append(p.changes, plannedGroup{
		GroupChange:  GroupChange{Before: group.Value, After: next},
		hiddenGrants: group.HiddenGrants(group.Value.AccessScope),
	})
	return nil
}

// keepingMembers returns an edit that also refuses a change to the group's members. That
// comes before proposeGroup's checks, whose advice on a nil list would not work in a plan.
func keepingMembers(group groupRead, edit GroupEdit) GroupEdit {
	return func(current api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		if err := edit(current, next); err != nil {
			return err
		}
		var p check.Problems
		p.PlannedMembers(group.asUpdate(), *next)
		return validationError(p)
	}
}

// Len returns the number of groups that the plan would write.
func (p *GroupPlan) Len() int { return len(p.changes) }

// Changes returns a copy of the planned changes, in listing order.
func (p *GroupPlan) Changes() []GroupChange {
	changes := make([]GroupChange, len(p.changes))
	for i, change := range p.changes {
		changes[i] = change.clone()
	}
	return changes
}

// Refused returns a copy of the groups that could not be edited. ApplyGroupEdits yields each as an error.
func (p *GroupPlan) Refused() []GroupRefusal {
	refused := slices.Clone(p.refused)
	for i := range refused {
		refused[i].Group = state.CopyGroup(refused[i].Group)
	}
	return refused
}

// String gives the totals, then each change and each refusal.
func (p *GroupPlan) String() string { return showPlan(p.changes, p.refused) }

// MarshalJSON gives the changes and the refusals, as a record for review.
func (p GroupPlan) MarshalJSON() ([]byte, error) { return marshalPlan(p.Changes(), p.refused) }

// UnmarshalJSON always fails. A plan rests on reads that a record does not hold.
func (p *GroupPlan) UnmarshalJSON([]byte) error { return planNotLoaded("PlanGroupEdits") }

// MarshalJSON gives Err as its text.
func (r GroupRefusal) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Group api.ReaderGroup
		Err   string
	}{r.Group, fmt.Sprint(r.Err)})
}

func (r GroupRefusal) subject() (string, error) { return groupLabel(r.Group), r.Err }

// String is as [Change.String], and also counts the members, invited ones included.
func (c GroupChange) String() string {
	if c.After.Description == nil { // the zero GroupChange, which comes with an error that is no one group's
		return "no group"
	}
	label := fmt.Sprintf("%s, members: %d", groupLabel(c.Before), countMembers(c.Before))
	return showDifferences(label, state.GroupDifferences(state.OfGroup(c.Before), c.After))
}

func (c GroupChange) clone() GroupChange {
	c.Before = state.CopyGroup(c.Before)
	c.After = state.CopyGroupUpdate(c.After)
	return c
}

func groupLabel(g api.ReaderGroup) string { return printable(g.Title + " (" + g.ReaderGroupID + ")") }
