package document360

import (
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/clone"
)

// stateOf returns the update that would leave a reader as it is.
func stateOf(r api.Reader) api.UpdateReaderRequest {
	state := api.UpdateReaderRequest{
		FirstName:              new(r.FirstName),
		LastName:               new(r.LastName),
		AssociatedReaderGroups: append([]string{}, r.AssociatedReaderGroups...),
		AccessScope:            clone.Scope(r.AccessScope),
		IsInvitationID:         new(r.IsInviteSSOUser),
	}
	if r.IsInviteSSOUser {
		state.SSOUserType = new(api.SSOUserTypeInvited)
	}
	return state
}

func sameState(a, b api.UpdateReaderRequest) bool {
	return samePointee(a.FirstName, b.FirstName) && samePointee(a.LastName, b.LastName) &&
		sameSet(a.AssociatedReaderGroups, b.AssociatedReaderGroups) && sameScope(a.AccessScope, b.AccessScope) &&
		samePointee(a.IsInvitationID, b.IsInvitationID) && samePointee(a.SSOUserType, b.SSOUserType)
}

func sameScope(a, b *api.AccessScope) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.AccessLevel == b.AccessLevel && sameSet(a.Categories, b.Categories) &&
		sameSet(a.ProjectVersions, b.ProjectVersions) && sameSet(a.Languages, b.Languages)
}

func samePointee[T comparable](a, b *T) bool { return a == b || a != nil && b != nil && *a == *b }

// sameSet ignores order and repeats, which carry no meaning in the service's lists.
func sameSet[T comparable](a, b []T) bool {
	return slices.Equal(a, b) || len(without(a, b)) == 0 && len(without(b, a)) == 0
}

// without returns the distinct items of list that are not in drop, in order. It
// never returns nil, which on the wire would differ from an empty list.
func without[T comparable](list, drop []T) []T {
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
