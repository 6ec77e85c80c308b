package document360

import (
	"context"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/state"
)

// This file holds the steps that EditReaderGroup and the member calls share.

// readGroup returns a read of the group that is good for a write.
func (r *editRun) readGroup(ctx context.Context, groupID string) (groupRead, error) {
	for {
		group, err := r.readGroupOnce(ctx, groupID)
		if !guard.NeedsRead(err) {
			return group, err
		}
		if err := r.wastedReads.add(err); err != nil {
			return groupRead{}, err
		}
	}
}

func (r *editRun) readGroupOnce(ctx context.Context, groupID string) (groupRead, error) {
	group, err := r.client.readGroupPages(ctx, r.op, groupID, nil)
	if err != nil {
		return groupRead{}, err
	}
	// The guard cannot see other clients' writes, so the pages themselves must.
	shifted, err := group.PagesShifted()
	if err != nil {
		return groupRead{}, err
	}
	claim := guard.AfterGroupRead(groupID, allMembers(group.asUpdate()))
	if err := r.turn.CheckRead(ctx, claim, group.mark); err != nil {
		return groupRead{}, err
	}
	if shifted {
		return groupRead{}, guard.ErrOutdated
	}
	return group, nil
}

// asUpdate returns a new copy of the update that would leave the group as it is.
// If the invited members went unread their list is nil, which leaves them alone.
func (g groupRead) asUpdate() api.UpdateReaderGroupRequest {
	update := state.OfGroup(g.Value)
	if g.LacksInvited {
		update.AssociatedInvitedSSOUsers = nil
	}
	return update
}

// checkWritable says why the group cannot be replaced with next, if it cannot.
func (g groupRead) checkWritable(next api.UpdateReaderGroupRequest) error {
	const fix = "make the change in the portal, or edit each reader's groups; give the group another level only to give up those grants"
	current := g.asUpdate()
	hidden := g.HiddenGrants(current.AccessScope)
	if err := checkScopeWritable(current.AccessScope, next.AccessScope, hidden, fix); err != nil {
		return err
	}
	var p check.Problems
	p.EditedGroup(current, next)
	return validationError(p)
}

// unreadMembers is the error for a change that needs a list which the reply lacked.
func unreadMembers(list string) error {
	var p check.Problems
	p.Unread(list, "UpdateReaderGroup")
	return validationError(p)
}

func allMembers(g api.UpdateReaderGroupRequest) []string {
	return slices.Concat(g.AssociatedReaders, g.AssociatedInvitedSSOUsers)
}

// groupWrite is one try at writing a group back.
type groupWrite struct {
	before api.UpdateReaderGroupRequest
	after  api.UpdateReaderGroupRequest
	err    error
}

func (r *editRun) writeGroup(ctx context.Context, group groupRead, next api.UpdateReaderGroupRequest) groupWrite {
	write := groupWrite{before: group.asUpdate(), after: next}
	body := state.GroupBody(next, group.Has)
	req, err := api.NewUpdateReaderGroupRequest(r.client.baseURL, group.id, body)
	if err != nil {
		write.err = err
		return write
	}
	claim := guard.GroupWriteBack(group.id, allMembers(write.before), allMembers(next))
	_, err = r.client.writeBack(ctx, r.turn, r.writeCall(), claim, group.mark, req)
	write.err = setRefusedMemberHint(err, write.newMembers(), deletedNewOrOldMember)
	return write
}

// newMembers also counts one whom the write moves to the other list.
func (w groupWrite) newMembers() []string {
	readers := state.Without(w.after.AssociatedReaders, w.before.AssociatedReaders)
	invited := state.Without(w.after.AssociatedInvitedSSOUsers, w.before.AssociatedInvitedSSOUsers)
	return slices.Concat(readers, invited)
}

// needsRead reports whether a new read must decide what becomes of the write. That
// is so for a refused ID too, unless every member in the write was the caller's.
func (w groupWrite) needsRead() bool {
	if !isUnknownIDRefusal(w.err) {
		return guard.NeedsRead(w.err)
	}
	return len(allMembers(w.before)) > 0 || len(w.newMembers()) == 0
}

// lastingRefusal returns the write's error if the service refused an ID, and the
// new read gives no hope for another try. There is hope if a member has left
// since, as the refused ID may have been theirs.
func (w groupWrite) lastingRefusal(now groupRead) error {
	if !isUnknownIDRefusal(w.err) {
		return nil
	}
	lostReaders := state.Without(w.before.AssociatedReaders, now.Value.AssociatedReaders)
	lostInvited := state.Without(w.before.AssociatedInvitedSSOUsers, now.Value.AssociatedInvitedSSOUsers)
	if len(lostReaders) > 0 || len(lostInvited) > 0 {
		return nil
	}
	if len(w.newMembers()) == 0 && state.SameScope(w.before.AccessScope, w.after.AccessScope) {
		return clearNotFoundInPlace(w.err, refusesItsOwnID)
	}
	return w.err
}

// isProvedBy reports whether a new read shows the group as the write asked. A
// field that the reply left out reads as empty, so it proves nothing.
func (w groupWrite) isProvedBy(now groupRead) bool {
	if now.LacksReaders {
		return false
	}
	if now.LacksInvited && w.after.AssociatedInvitedSSOUsers != nil {
		return false
	}
	if !state.ShowsGroup(w.before, now.Has) {
		return false
	}
	shown := now.asUpdate()
	if state.SameMembers(w.before, w.after) {
		// Someone else may have changed the members since, which says nothing of the write.
		return len(state.GroupDifferences(shown, w.after)) == 0
	}
	if w.after.AssociatedInvitedSSOUsers == nil {
		shown.AssociatedInvitedSSOUsers = nil // The write left them alone.
	}
	return state.SameGroup(shown, w.after)
}
