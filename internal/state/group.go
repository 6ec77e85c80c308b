package state

import (
	"cmp"
	"slices"

	"github.com/document360/document360/api"
)

// This file holds all that an edit knows of each field of a group.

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

// CopyGroupUpdate returns a deep copy of u.
func CopyGroupUpdate(u api.UpdateReaderGroupRequest) api.UpdateReaderGroupRequest {
	u.Description = copyPointee(u.Description)
	u.AssociatedReaders = slices.Clone(u.AssociatedReaders)
	u.AssociatedInvitedSSOUsers = slices.Clone(u.AssociatedInvitedSSOUsers)
	u.AccessScope = CopyScope(u.AccessScope)
	return u
}

// CompleteGroup is CompleteReader for a group.
func CompleteGroup(current, next api.UpdateReaderGroupRequest) api.UpdateReaderGroupRequest {
	next = CopyGroupUpdate(next)
	next.Description = cmp.Or(next.Description, current.Description)
	next.AssociatedReaders = completeIDs(current.AssociatedReaders, next.AssociatedReaders)
	next.AssociatedInvitedSSOUsers = completeIDs(current.AssociatedInvitedSSOUsers, next.AssociatedInvitedSSOUsers)
	next.AccessScope = completeScope(current.AccessScope, next.AccessScope)
	return next
}

// SameGroup reports whether two updates leave a group alike.
func SameGroup(a, b api.UpdateReaderGroupRequest) bool {
	return len(GroupDifferences(a, b)) == 0 && SameMembers(a, b)
}

// SameMembers compares both kinds of member.
func SameMembers(a, b api.UpdateReaderGroupRequest) bool {
	return SameIDs(a.AssociatedReaders, b.AssociatedReaders) && SameIDs(a.AssociatedInvitedSSOUsers, b.AssociatedInvitedSSOUsers)
}

// GroupDifferences is ReaderDifferences for all of a group but its members.
func GroupDifferences(a, b api.UpdateReaderGroupRequest) []string {
	var lines []string
	if a.Title != b.Title {
		lines = append(lines, "title: "+showChange(&a.Title, &b.Title))
	}
	if !samePointee(a.Description, b.Description) {
		lines = append(lines, "description: "+showChange(a.Description, b.Description))
	}
	if !SameScope(a.AccessScope, b.AccessScope) {
		lines = append(lines, "access: "+showScopeChange(a.AccessScope, b.AccessScope))
	}
	return lines
}

// GroupBody returns the request that makes a group as next says. It leaves out an
// empty text that the reply lacked, since the group may have one all the same.
func GroupBody(next api.UpdateReaderGroupRequest, replyHas func(property string) bool) api.UpdateReaderGroupRequest {
	body := next
	if *next.Description == "" && !replyHas("description") {
		body.Description = nil
	}
	return body
}

// ShowsGroup is ShowsReader for a group.
func ShowsGroup(before api.UpdateReaderGroupRequest, replyHas func(property string) bool) bool {
	if *before.Description != "" && !replyHas("description") {
		return false
	}
	return true
}
