package state

import (
	"cmp"
	"slices"

	"github.com/document360/document360/api"
)

// OfGroup returns the update that would leave a group as it is.
func OfGroup(g api.ReaderGroup) api.UpdateReaderGroupRequest {
	return api.UpdateReaderGroupRequest{
		Title:                     g.Title,
		Description:               new(g.Description),
		AssociatedReaders:         append([]string{}, g.AssociatedReaders...),
		AssociatedInvitedSSOUsers: append([]string{}, g.AssociatedInvitedSSOUsers...),
		AccessScope:               CopyScope(g.AccessScope),
	}
}

// CopyGroup returns a deep copy of g.
func CopyGroup(g api.ReaderGroup) api.ReaderGroup {
	g.AssociatedReaders = slices.Clone(g.AssociatedReaders)
	g.AssociatedInvitedSSOUsers = slices.Clone(g.AssociatedInvitedSSOUsers)
	g.AccessScope = CopyScope(g.AccessScope)
	return g
}

// CompleteGroup is CompleteReader for a group.
func CompleteGroup(current, next api.UpdateReaderGroupRequest) api.UpdateReaderGroupRequest {
	next.Description = cmp.Or(copyPointee(next.Description), current.Description)
	next.AssociatedReaders = completeIDs(current.AssociatedReaders, next.AssociatedReaders)
	next.AssociatedInvitedSSOUsers = completeIDs(current.AssociatedInvitedSSOUsers, next.AssociatedInvitedSSOUsers)
	next.AccessScope = completeScope(current.AccessScope, CopyScope(next.AccessScope))
	return next
}

// SameGroup reports whether two updates leave a group alike.
func SameGroup(a, b api.UpdateReaderGroupRequest) bool {
	return a.Title == b.Title &&
		SamePointee(a.Description, b.Description) &&
		SameScope(a.AccessScope, b.AccessScope) &&
		SameIDs(a.AssociatedReaders, b.AssociatedReaders) &&
		SameIDs(a.AssociatedInvitedSSOUsers, b.AssociatedInvitedSSOUsers)
}
