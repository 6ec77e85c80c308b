package state

import (
	"slices"

	"github.com/document360/document360/api"
)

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

// completeScope has a scope that did not change go back as it came.
func completeScope(current, next *api.AccessScope) *api.AccessScope {
	if SameScope(current, next) {
		return current
	}
	return next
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

func categoryKey(c api.CategoryScope) api.CategoryScope {
	c.ProjectVersionID = Key(c.ProjectVersionID)
	c.CategoryID = Key(c.CategoryID)
	return c
}

func languageKey(l api.LanguageScope) api.LanguageScope {
	l.ProjectVersionID = Key(l.ProjectVersionID)
	return l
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
