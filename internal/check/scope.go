package check

import (
	"fmt"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

// scope checks a scope that the caller chose. It must have a level, and entries in that
// level's list and in no other. It is never repaired, since either part may be the mistake.
func (p *Problems) scope(s *api.AccessScope, advice scopeAdvice) {
	if s == nil {
		p.Add("access_scope", "is nil: "+advice.ifNil)
		return
	}
	if state.LacksLevel(s) {
		p.Add("access_scope", noLevel)
		return
	}
	if !s.AccessLevel.Valid() {
		p.Add("access_scope.access_level", fmt.Sprintf("is %d: %s", s.AccessLevel, advice.ifUnknownLevel))
	}
	for _, list := range listsOf(s) {
		isUsed := list.level == s.AccessLevel
		if isUsed && list.entries == 0 {
			p.Add(list.field, "is empty: the level needs an entry; "+advice.ifEmpty)
		}
		if !isUsed && list.entries > 0 {
			fix := fmt.Sprintf(advice.ifUnused, list.helper)
			p.Add(list.field, fmt.Sprintf("has entries, which %s does not use: %s", state.ShowLevel(s.AccessLevel), fix))
		}
	}
	p.scopeEntries(s)
}

// scopeList is one of a scope's lists.
type scopeList struct {
	field   string
	entries int
	level   api.AccessLevel // the one that uses the list
	helper  string          // builds a scope at that level
}

func listsOf(s *api.AccessScope) []scopeList {
	return []scopeList{
		{"access_scope.categories", len(s.Categories), api.AccessLevelCategory, "CategoryAccess"},
		{"access_scope.project_versions", len(s.ProjectVersions), api.AccessLevelVersion, "VersionAccess"},
		{"access_scope.languages", len(s.Languages), api.AccessLevelLanguage, "LanguageAccess"},
	}
}

// editedScope lets a scope go back as it was read, whether or not its lists fit its level.
func (p *Problems) editedScope(was, now *api.AccessScope, advice scopeAdvice) {
	if state.SameScope(was, now) {
		p.scopeEntries(now)
		return
	}
	p.scope(now, advice)
}

// scopeEntries is all that a scope from the service itself has to pass.
func (p *Problems) scopeEntries(s *api.AccessScope) {
	if s == nil {
		return
	}
	for i, c := range s.Categories {
		p.Entry("access_scope.categories", i, ".project_version_id", c.ProjectVersionID)
		p.Entry("access_scope.categories", i, ".category_id", c.CategoryID)
		p.Entry("access_scope.categories", i, ".language_code", c.LanguageCode)
	}
	p.Entries("access_scope.project_versions", s.ProjectVersions)
	for i, l := range s.Languages {
		p.Entry("access_scope.languages", i, ".project_version_id", l.ProjectVersionID)
		p.Entry("access_scope.languages", i, ".language_code", l.LanguageCode)
	}
}
