// Package clone makes deep copies of wire types, for the SDK and the fake. A nil
// list stays nil and an empty one empty, as the two differ on the wire.
package clone

import (
	"slices"

	"github.com/document360/document360/api"
)

// Reader returns a deep copy of r.
func Reader(r api.Reader) api.Reader {
	r.AssociatedReaderGroups, r.AccessScope = slices.Clone(r.AssociatedReaderGroups), Scope(r.AccessScope)
	return r
}

// Update returns a deep copy of u.
func Update(u api.UpdateReaderRequest) api.UpdateReaderRequest {
	u.FirstName, u.LastName = pointee(u.FirstName), pointee(u.LastName)
	u.AssociatedReaderGroups, u.AccessScope = slices.Clone(u.AssociatedReaderGroups), Scope(u.AccessScope)
	u.IsInvitationID, u.SSOUserType = pointee(u.IsInvitationID), pointee(u.SSOUserType)
	return u
}

// Scope returns a deep copy of s, which may be nil.
func Scope(s *api.AccessScope) *api.AccessScope {
	if s == nil {
		return nil
	}
	c := *s
	c.Categories, c.ProjectVersions, c.Languages = slices.Clone(s.Categories), slices.Clone(s.ProjectVersions), slices.Clone(s.Languages)
	return &c
}

func pointee[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}
