package check

import (
	"fmt"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

// scope checks a scope that the caller chose.
func (p *Problems) scope(s *api.AccessScope, advice scopeAdvice) {
	switch {
	case s == nil:
		p.Add("access_scope", "is nil: "+advice.ifNil)
	case !s.AccessLevel.Valid():
		const problem = "is %d: to keep a level that the service listed, use the portal; to replace the scope, use CategoryAccess or its like"
		p.Add("access_scope.access_level", fmt.Sprintf(problem, s.AccessLevel))
	case s.AccessLevel == api.AccessLevelCategory && len(s.Categories) == 0:
		p.noEntries("categories", advice)
	case s.AccessLevel == api.AccessLevelLanguage && len(s.Languages) == 0:
		p.noEntries("languages", advice)
	case s.AccessLevel == api.AccessLevelVersion && s.ProjectVersions != nil && len(s.ProjectVersions) == 0:
		// A nil list passes, because the vendor's own example sends one.
		p.noEntries("project_versions", advice)
	}
	p.scopeEntries(s)
}

// editedScope checks the scope that an edit leaves. Entries that were there
// before may stay in a list that the level does not use, but new ones would look
// like a grant and be none.
func (p *Problems) editedScope(was, now *api.AccessScope, advice scopeAdvice) {
	if state.SameScope(was, now) {
		p.scopeEntries(now)
		return
	}
	p.scope(now, advice)
	if now == nil {
		return
	}
	if dropsVersionsToNil(was, now) {
		p.noEntries("project_versions", advice)
	}
	added := state.Added(was, now)
	level := now.AccessLevel
	if len(added.Categories) > 0 && level != api.AccessLevelCategory {
		p.unusedEntries("categories", level, "CategoryAccess", advice)
	}
	if len(added.ProjectVersions) > 0 && level != api.AccessLevelVersion {
		p.unusedEntries("project_versions", level, "VersionAccess", advice)
	}
	if len(added.Languages) > 0 && level != api.AccessLevelLanguage {
		p.unusedEntries("languages", level, "LanguageAccess", advice)
	}
}

// dropsVersionsToNil reports an edit that revokes the last version, stays at level 2 and
// leaves the list nil, which the service may read as every version. An empty list is
// left to [Problems.scope], so that the error names the field once.
func dropsVersionsToNil(was, now *api.AccessScope) bool {
	if was == nil || was.AccessLevel != api.AccessLevelVersion {
		return false
	}
	if now.AccessLevel != api.AccessLevelVersion {
		return false
	}
	return len(was.ProjectVersions) > 0 && now.ProjectVersions == nil
}

func (p *Problems) noEntries(list string, advice scopeAdvice) {
	p.Add("access_scope."+list, "is empty: the level needs an entry; "+advice.ifEmpty)
}

func (p *Problems) unusedEntries(list string, level api.AccessLevel, helper string, advice scopeAdvice) {
	const problem = `has new entries, which %s does not use: to add a grant, see "Grant a category" in docs/guide.md; to replace %s, use %s`
	p.Add("access_scope."+list, fmt.Sprintf(problem, state.ShowLevel(level), advice.replaces, helper))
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
