package state

import (
	"cmp"
	"slices"

	"github.com/document360/document360/api"
)

// Of returns the update that would leave a reader as it is.
func Of(r api.Reader) api.UpdateReaderRequest {
	state := api.UpdateReaderRequest{
		FirstName:              new(r.FirstName),
		LastName:               new(r.LastName),
		AssociatedReaderGroups: append([]string{}, r.AssociatedReaderGroups...),
		AccessScope:            CopyScope(r.AccessScope),
		IsInvitationID:         new(r.IsInviteSSOUser),
	}
	if r.IsInviteSSOUser {
		state.SSOUserType = new(api.SSOUserTypeInvited)
	}
	return state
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
func SameReader(a, b api.UpdateReaderRequest) bool {
	return SamePointee(a.FirstName, b.FirstName) &&
		SamePointee(a.LastName, b.LastName) &&
		SameIDs(a.AssociatedReaderGroups, b.AssociatedReaderGroups) &&
		SameScope(a.AccessScope, b.AccessScope) &&
		SamePointee(a.IsInvitationID, b.IsInvitationID) &&
		SamePointee(a.SSOUserType, b.SSOUserType)
}
