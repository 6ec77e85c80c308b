package check

import (
	"fmt"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

// scope checks a scope that the caller chose.
func (p *Problems) scope(s *api.AccessScope) {
	// NoAccess alone is no safe advice: a group's wider grant may stay in force.
	const (
		toShutOut = "to shut a reader out, use NoAccess() and clear the reader's groups too"
		noEntries = "is empty: the access level needs at least one entry; " + toShutOut
	)
	switch {
	case s == nil:
		p.Add("access_scope", "is nil: pass the scope to have, such as ProjectAccess(); "+toShutOut)
	case !s.AccessLevel.Valid():
		p.Add("access_scope.access_level", fmt.Sprintf("is %d: use an api.AccessLevel constant", s.AccessLevel))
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

func (p *Problems) unusedEntries(list string, level api.AccessLevel, helper string) {
	p.Add("access_scope."+list, fmt.Sprintf("has new entries, which grant nothing at level %d: set the scope with %s", level, helper))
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
