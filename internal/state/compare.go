package state

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/pasted"
)

// Key returns the form in which to compare an ID. A GUID means the same in any
// letter case. Any other ID is opaque, so its case counts.
func Key(id string) string {
	lower := strings.ToLower(id)
	if lower == id || uuid.Validate(lower) != nil {
		return id
	}
	return lower
}

// AddressKey returns the form in which to compare an email address. Going through
// upper case joins the letters that have two lower-case forms.
func AddressKey(email string) string {
	return strings.ToLower(strings.ToUpper(pasted.Trim(email)))
}

// SameAddress reports whether two email addresses differ at most in letter case.
func SameAddress(a, b string) bool {
	return strings.EqualFold(pasted.Trim(a), pasted.Trim(b))
}

// SameID reports whether two IDs name one thing.
func SameID(a, b string) bool { return Key(a) == Key(b) }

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

// SameReader reports whether two updates leave a reader alike.
func SameReader(a, b api.UpdateReaderRequest) bool {
	return SamePointee(a.FirstName, b.FirstName) &&
		SamePointee(a.LastName, b.LastName) &&
		SameIDs(a.AssociatedReaderGroups, b.AssociatedReaderGroups) &&
		SameScope(a.AccessScope, b.AccessScope) &&
		SamePointee(a.IsInvitationID, b.IsInvitationID) &&
		SamePointee(a.SSOUserType, b.SSOUserType)
}

// SameGroup reports whether two updates leave a group alike.
func SameGroup(a, b api.UpdateReaderGroupRequest) bool {
	return a.Title == b.Title &&
		SamePointee(a.Description, b.Description) &&
		SameScope(a.AccessScope, b.AccessScope) &&
		SameIDs(a.AssociatedReaders, b.AssociatedReaders) &&
		SameIDs(a.AssociatedInvitedSSOUsers, b.AssociatedInvitedSSOUsers)
}

// SameScope reports whether two scopes, which may be nil, are alike.
func SameScope(a, b *api.AccessScope) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.AccessLevel == b.AccessLevel &&
		sameSet(a.Categories, b.Categories, categoryKey) &&
		SameIDs(a.ProjectVersions, b.ProjectVersions) &&
		sameSet(a.Languages, b.Languages, languageKey)
}

// Effective returns s, which may be nil, less the lists that its level does not use.
func Effective(s *api.AccessScope) *api.AccessScope {
	if s == nil {
		return nil
	}
	used := &api.AccessScope{AccessLevel: s.AccessLevel}
	switch s.AccessLevel {
	case api.AccessLevelCategory:
		used.Categories = s.Categories
	case api.AccessLevelVersion:
		used.ProjectVersions = s.ProjectVersions
	case api.AccessLevelLanguage:
		used.Languages = s.Languages
	}
	return used
}

// Added returns the entries of now that was lacks. was may be nil.
func Added(was, now *api.AccessScope) api.AccessScope {
	if was == nil {
		return *now
	}
	return api.AccessScope{
		Categories:      without(now.Categories, was.Categories, categoryKey),
		ProjectVersions: Without(now.ProjectVersions, was.ProjectVersions),
		Languages:       without(now.Languages, was.Languages, languageKey),
	}
}

// SamePointee reports whether a and b are both nil or point to equal values.
func SamePointee[T comparable](a, b *T) bool {
	if a == nil || b == nil {
		return a == b
	}
	return *a == *b
}

// SameIDs ignores order and repeats, which carry no meaning in the service's lists.
func SameIDs(a, b []string) bool { return sameSet(a, b, Key) }

// Without returns the distinct IDs of list that are not in drop, in order. It
// never returns nil, which on the wire would differ from an empty list.
func Without(list, drop []string) []string { return without(list, drop, Key) }

func categoryKey(c api.CategoryScope) api.CategoryScope {
	c.ProjectVersionID = Key(c.ProjectVersionID)
	c.CategoryID = Key(c.CategoryID)
	return c
}

func languageKey(l api.LanguageScope) api.LanguageScope {
	l.ProjectVersionID = Key(l.ProjectVersionID)
	return l
}

func sameSet[T comparable](a, b []T, key func(T) T) bool {
	if slices.Equal(a, b) {
		return true
	}
	return len(without(a, b, key)) == 0 && len(without(b, a, key)) == 0
}

func without[T comparable](list, drop []T, key func(T) T) []T {
	skip := make(map[T]bool, len(list)+len(drop))
	for _, item := range drop {
		skip[key(item)] = true
	}
	kept := []T{}
	for _, item := range list {
		if k := key(item); !skip[k] {
			skip[k] = true
			kept = append(kept, item)
		}
	}
	return kept
}
