package state

import (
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

// SameReader reports whether two updates leave a reader alike.
func SameReader(a, b api.UpdateReaderRequest) bool {
	return SamePointee(a.FirstName, b.FirstName) && SamePointee(a.LastName, b.LastName) &&
		SameSet(a.AssociatedReaderGroups, b.AssociatedReaderGroups) && SameScope(a.AccessScope, b.AccessScope) &&
		SamePointee(a.IsInvitationID, b.IsInvitationID) && SamePointee(a.SSOUserType, b.SSOUserType)
}

// SameScope reports whether two scopes, which may be nil, are alike.
func SameScope(a, b *api.AccessScope) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.AccessLevel == b.AccessLevel && SameSet(a.Categories, b.Categories) &&
		SameSet(a.ProjectVersions, b.ProjectVersions) && SameSet(a.Languages, b.Languages)
}

// SamePointee reports whether a and b are both nil or point to equal values.
func SamePointee[T comparable](a, b *T) bool { return a == b || a != nil && b != nil && *a == *b }

// SameSet ignores order and repeats, which carry no meaning in the service's lists.
func SameSet[T comparable](a, b []T) bool {
	return slices.Equal(a, b) || len(Without(a, b)) == 0 && len(Without(b, a)) == 0
}

// Without returns the distinct items of list that are not in drop, in order. It
// never returns nil, which on the wire would differ from an empty list.
func Without[T comparable](list, drop []T) []T {
	skip := make(map[T]bool, len(list)+len(drop))
	for _, item := range drop {
		skip[item] = true
	}
	kept := []T{}
	for _, item := range list {
		if !skip[item] {
			skip[item] = true
			kept = append(kept, item)
		}
	}
	return kept
}
