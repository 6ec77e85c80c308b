package state

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/document360/document360/api"
)

// This file holds all that an edit knows of each field of a reader.

// Of returns the update that would leave a reader as it is.
func Of(r api.Reader) api.UpdateReaderRequest {
	update := api.UpdateReaderRequest{
		FirstName:              new(r.FirstName),
		LastName:               new(r.LastName),
		AssociatedReaderGroups: append([]string{}, r.AssociatedReaderGroups...),
		AccessScope:            CopyScope(r.AccessScope),
		IsInvitationID:         new(r.IsInviteSSOUser),
	}
	if r.IsInviteSSOUser {
		update.SSOUserType = new(api.SSOUserTypeInvited)
	}
	return update
}

// CopyReader returns a deep copy of r.
func CopyReader(r api.Reader) api.Reader {
	r.AssociatedReaderGroups = slices.Clone(r.AssociatedReaderGroups)
	r.AccessScope = CopyScope(r.AccessScope)
	return r
}

// CopyUpdate returns a deep copy of u.
func CopyUpdate(u api.UpdateReaderRequest) api.UpdateReaderRequest {
	u.FirstName = copyPointee(u.FirstName)
	u.LastName = copyPointee(u.LastName)
	u.AssociatedReaderGroups = slices.Clone(u.AssociatedReaderGroups)
	u.AccessScope = CopyScope(u.AccessScope)
	u.IsInvitationID = copyPointee(u.IsInvitationID)
	u.SSOUserType = copyPointee(u.SSOUserType)
	return u
}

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

// SameReader reports whether two updates leave a reader alike.
func SameReader(a, b api.UpdateReaderRequest) bool { return len(ReaderDifferences(a, b)) == 0 }

// ReaderDifferences returns a before-and-after line for each field that differs.
func ReaderDifferences(a, b api.UpdateReaderRequest) []string {
	var lines []string
	if !samePointee(a.FirstName, b.FirstName) {
		lines = append(lines, "first name: "+showChange(a.FirstName, b.FirstName))
	}
	if !samePointee(a.LastName, b.LastName) {
		lines = append(lines, "last name: "+showChange(a.LastName, b.LastName))
	}
	if !SameIDs(a.AssociatedReaderGroups, b.AssociatedReaderGroups) {
		lines = append(lines, fmt.Sprintf("groups: %q -> %q", a.AssociatedReaderGroups, b.AssociatedReaderGroups))
	}
	if !SameScope(a.AccessScope, b.AccessScope) {
		lines = append(lines, "access: "+showScopeChange(a.AccessScope, b.AccessScope))
	}
	if !samePointee(a.IsInvitationID, b.IsInvitationID) {
		lines = append(lines, "invitation: "+showChange(a.IsInvitationID, b.IsInvitationID))
	}
	if !samePointee(a.SSOUserType, b.SSOUserType) {
		lines = append(lines, "SSO user type: "+showChange(a.SSOUserType, b.SSOUserType))
	}
	return lines
}

// ReaderBody returns the request that takes a reader from before to after. It
// leaves out a text that stays empty, since a null or missing one reads as empty too.
func ReaderBody(before api.Reader, after api.UpdateReaderRequest) api.UpdateReaderRequest {
	body := after
	if before.FirstName == "" && *after.FirstName == "" {
		body.FirstName = nil
	}
	if before.LastName == "" && *after.LastName == "" {
		body.LastName = nil
	}
	return body
}

// ShowsReader reports whether a reply has each optional field that had a value
// before. A missing one reads as empty, which is no proof that a write cleared it.
func ShowsReader(before api.UpdateReaderRequest, replyHas func(property string) bool) bool {
	if *before.FirstName != "" && !replyHas("first_name") {
		return false
	}
	if *before.LastName != "" && !replyHas("last_name") {
		return false
	}
	return true
}
