package state

import (
	"cmp"

	"github.com/document360/document360/api"
)

// CompleteReader returns a deep copy of an edit's result, since the edit may go
// on using what it put in. What it left unset is filled in from current, so that
// an edit which builds next afresh still addresses an invitation as one.
func CompleteReader(current, next api.UpdateReaderRequest) api.UpdateReaderRequest {
	next = CopyUpdate(next)
	next.FirstName = cmp.Or(next.FirstName, current.FirstName)
	next.LastName = cmp.Or(next.LastName, current.LastName)
	next.IsInvitationID = cmp.Or(next.IsInvitationID, current.IsInvitationID)
	next.SSOUserType = cmp.Or(next.SSOUserType, current.SSOUserType)
	next.AssociatedReaderGroups = completeIDs(current.AssociatedReaderGroups, next.AssociatedReaderGroups)
	next.AccessScope = completeScope(current.AccessScope, next.AccessScope)
	return next
}

// CompleteGroup is CompleteReader for a group.
func CompleteGroup(current, next api.UpdateReaderGroupRequest) api.UpdateReaderGroupRequest {
	next.Description = cmp.Or(copyPointee(next.Description), current.Description)
	next.AssociatedReaders = completeIDs(current.AssociatedReaders, next.AssociatedReaders)
	next.AssociatedInvitedSSOUsers = completeIDs(current.AssociatedInvitedSSOUsers, next.AssociatedInvitedSSOUsers)
	next.AccessScope = completeScope(current.AccessScope, CopyScope(next.AccessScope))
	return next
}

// completeIDs leaves nil in place of a list with entries, for the caller to
// refuse: it could mean "keep them all" as well as "remove them all".
func completeIDs(current, next []string) []string {
	switch {
	case next != nil:
		return Without(next, nil)
	case len(current) == 0:
		return current
	}
	return nil
}

// completeScope has a scope that did not change go back as it came.
func completeScope(current, next *api.AccessScope) *api.AccessScope {
	if SameScope(current, next) {
		return current
	}
	return next
}
