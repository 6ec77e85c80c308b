// Package state copies and compares readers, groups and scopes. In a copy a nil
// list stays nil and an empty one empty, as the two differ on the wire.
package state

import (
	"slices"

	"github.com/document360/document360/api"
)

// CopyReader returns a deep copy of r.
func CopyReader(r api.Reader) api.Reader {
	r.AssociatedReaderGroups = slices.Clone(r.AssociatedReaderGroups)
	r.AccessScope = CopyScope(r.AccessScope)
	return r
}

// CopyGroup returns a deep copy of g.
func CopyGroup(g api.ReaderGroup) api.ReaderGroup {
	g.AssociatedReaders = slices.Clone(g.AssociatedReaders)
	g.AssociatedInvitedSSOUsers = slices.Clone(g.AssociatedInvitedSSOUsers)
	g.AccessScope = CopyScope(g.AccessScope)
	return g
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

// CopyScope returns a deep copy of s, which may be nil.
func CopyScope(s *api.AccessScope) *api.AccessScope {
	if s == nil {
		return nil
	}
	c := *s
	c.Categories = slices.Clone(s.Categories)
	c.ProjectVersions = slices.Clone(s.ProjectVersions)
	c.Languages = slices.Clone(s.Languages)
	return &c
}

func copyPointee[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}
