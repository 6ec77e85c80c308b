package check

import (
	"fmt"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

// A message that proposes a scope says what that replaces, and none proposes the whole
// project. Each must be true for a reader and a group, and for an add, an update and an edit.
const (
	whatAScopeReplaces = "an update drops the rest, and a reader's own grants may replace those of their groups"
	whatNoAccessLeaves = "NoAccess() grants nothing, but a reader's groups still may, so to shut a reader out, clear those in the same update"

	noEntries = "is empty: the access level needs at least one entry; " + whatNoAccessLeaves
)

// scope checks a scope that the caller chose.
func (p *Problems) scope(s *api.AccessScope) {
	switch {
	case s == nil:
		p.Add("access_scope", "is nil: pass every grant to have, since "+whatAScopeReplaces+"; "+whatNoAccessLeaves)
	case !s.AccessLevel.Valid():
		p.Add("access_scope.access_level", fmt.Sprintf("is %d: use an api.AccessLevel constant and pass every grant to have, since %s", s.AccessLevel, whatAScopeReplaces))
	case s.AccessLevel == api.AccessLevelCategory && len(s.Categories) == 0:
		p.Add("access_scope.categories", noEntries)
	case s.AccessLevel == api.AccessLevelLanguage && len(s.Languages) == 0:
		p.Add("access_scope.languages", noEntries)
	case s.AccessLevel == api.AccessLevelVersion && s.ProjectVersions != nil && len(s.ProjectVersions) == 0:
		// A nil list passes, because the vendor's own example sends one.
		p.Add("access_scope.project_versions", noEntries)
	}
	p.scopeEntries(s)
}

// editedScope checks the scope that an edit leaves. Entries that were there
// before may stay in a list that the level does not use, but new ones would look
// like a grant and be none.
func (p *Problems) editedScope(was, now *api.AccessScope) {
	if state.SameScope(was, now) {
		p.scopeEntries(now)
		return
	}
	p.scope(now)
	if now == nil {
		return
	}
	if dropsVersionsToNil(was, now) {
		p.Add("access_scope.project_versions", noEntries)
	}
	added := state.Added(was, now)
	level := now.AccessLevel
	if len(added.Categories) > 0 && level != api.AccessLevelCategory {
		p.unusedEntries("categories", level, "CategoryAccess")
	}
	if len(added.ProjectVersions) > 0 && level != api.AccessLevelVersion {
		p.unusedEntries("project_versions", level, "VersionAccess")
	}
	if len(added.Languages) > 0 && level != api.AccessLevelLanguage {
		p.unusedEntries("languages", level, "LanguageAccess")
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

func (p *Problems) unusedEntries(list string, level api.AccessLevel, helper string) {
	const problem = "has new entries, which grant nothing at level %d: " +
		"%s grants them, but replaces this scope's grants, and may replace those of a reader's groups; " +
		"a separate group keeps both, but may give nothing to a reader above level 0, and keeps members who leave their other groups"
	p.Add("access_scope."+list, fmt.Sprintf(problem, level, helper))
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
