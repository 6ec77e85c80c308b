package state

import (
	"fmt"
	"slices"

	"github.com/document360/document360/api"
)

// This file holds all that an edit knows of each field of a scope.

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

// completeScope has a scope that did not change go back as it came. One that changed
// names each grant once, since nobody knows what the service does with repeats.
func completeScope(current, next *api.AccessScope) *api.AccessScope {
	if SameScope(current, next) {
		return current
	}
	if next == nil {
		return nil
	}
	complete := *next
	complete.Categories = dropRepeats(next.Categories, categoryKey)
	complete.ProjectVersions = dropRepeats(next.ProjectVersions, Key)
	complete.Languages = dropRepeats(next.Languages, languageKey)
	return &complete
}

// dropRepeats keeps a nil list nil, which on the wire differs from an empty one.
func dropRepeats[T any, K comparable](list []T, key func(T) K) []T {
	if list == nil {
		return nil
	}
	return without(list, nil, key)
}

// SameScope reports whether two scopes, which may be nil, are alike. A nil list is
// like an empty one, except where that is all that tells two meanings apart.
func SameScope(a, b *api.AccessScope) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.AccessLevel == b.AccessLevel &&
		LacksLevel(a) == LacksLevel(b) &&
		mayOpenEveryVersion(a) == mayOpenEveryVersion(b) &&
		sameSet(a.Categories, b.Categories, categoryKey) &&
		SameIDs(a.ProjectVersions, b.ProjectVersions) &&
		sameSet(a.Languages, b.Languages, languageKey)
}

// LacksLevel reports a scope at level 0 with no entries, unless it has exactly the lists of
// NoAccess: an empty Categories and two nil ones. Just any empty list would not do, since a
// decoder that misses the level may still read a file's empty lists.
func LacksLevel(s *api.AccessScope) bool {
	entries := len(s.Categories) + len(s.ProjectVersions) + len(s.Languages)
	if s.AccessLevel != api.AccessLevelNone || entries > 0 {
		return false
	}
	isNoAccess := s.Categories != nil && s.ProjectVersions == nil && s.Languages == nil
	return !isNoAccess
}

func mayOpenEveryVersion(s *api.AccessScope) bool {
	return s.AccessLevel == api.AccessLevelVersion && s.ProjectVersions == nil
}

func categoryKey(c api.CategoryScope) [3]string {
	return [3]string{Key(c.ProjectVersionID), Key(c.CategoryID), c.LanguageCode}
}

func languageKey(l api.LanguageScope) [2]string {
	return [2]string{Key(l.ProjectVersionID), l.LanguageCode}
}

// Effective returns s, which may be nil, less the lists that its level does not use.
func Effective(s *api.AccessScope) *api.AccessScope {
	if s == nil {
		return nil
	}
	used := &api.AccessScope{AccessLevel: s.AccessLevel}
	switch s.AccessLevel {
	case api.AccessLevelNone:
		used.Categories = []api.CategoryScope{} // See LacksLevel.
	case api.AccessLevelCategory:
		used.Categories = s.Categories
	case api.AccessLevelVersion:
		used.ProjectVersions = s.ProjectVersions
	case api.AccessLevelLanguage:
		used.Languages = s.Languages
	}
	return used
}

// RestoreScope returns current if an edit has left offered alone, and otherwise next.
// offered is the [Effective] copy of current that the edit started with.
func RestoreScope(current, offered, next *api.AccessScope) *api.AccessScope {
	if next == offered && SameScope(next, Effective(current)) {
		return current
	}
	return next
}

func showScopeChange(before, after *api.AccessScope) string {
	text := showScope(before) + " -> " + showScope(after)
	if SameScope(Effective(before), Effective(after)) {
		text += " (only entries that this level does not use differ)"
	}
	return text
}

var levelNames = map[api.AccessLevel]string{
	api.AccessLevelNone:      "none",
	api.AccessLevelCategory:  "category",
	api.AccessLevelVersion:   "version",
	api.AccessLevelProject:   "project",
	api.AccessLevelLanguage:  "language",
	api.AccessLevelArticle:   "article",
	api.AccessLevelWorkspace: "workspace",
}

// ShowLevel returns a level's number, with its name if it has one, as in "level 2 (version)".
func ShowLevel(level api.AccessLevel) string {
	name, ok := levelNames[level]
	if !ok {
		return fmt.Sprintf("level %d", level)
	}
	return fmt.Sprintf("level %d (%s)", level, name)
}

func showScope(s *api.AccessScope) string {
	if s == nil {
		return "unknown"
	}
	name, ok := levelNames[s.AccessLevel]
	if !ok {
		name = fmt.Sprint("level ", s.AccessLevel)
	}
	s = Effective(s)
	grants := append([]string{}, s.ProjectVersions...)
	for _, l := range s.Languages {
		grants = append(grants, l.ProjectVersionID+"/"+l.LanguageCode)
	}
	for _, c := range s.Categories {
		grants = append(grants, c.ProjectVersionID+"/"+c.LanguageCode+"/"+c.CategoryID)
	}
	if len(grants) == 0 {
		return name
	}
	return fmt.Sprintf("%s %q", name, grants)
}
