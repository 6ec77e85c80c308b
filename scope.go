package document360

import (
	"fmt"
	"slices"

	"github.com/document360/document360/api"
)

// NoAccess returns the scope that grants nothing. It suits a new member of a group: we
// assume that it leaves them what their groups grant, which any other scope of their own
// may replace.
//
// It may not end access that comes through a group, so to shut a reader out, clear the
// groups too. Public content stays readable, and so may an article that was granted in
// the portal.
func NoAccess() *api.AccessScope {
	// The empty list tells it from the zero value, which is refused.
	return &api.AccessScope{AccessLevel: api.AccessLevelNone, Categories: []api.CategoryScope{}}
}

// ProjectAccess returns the scope that opens the whole project, except what the portal
// denies or blocks from inheriting access.
func ProjectAccess() *api.AccessScope { return &api.AccessScope{AccessLevel: api.AccessLevelProject} }

// ArticleAccess returns the article-level scope. v2 has no way to name the articles.
func ArticleAccess() *api.AccessScope { return &api.AccessScope{AccessLevel: api.AccessLevelArticle} }

// VersionAccess returns the scope that opens the given project versions. With
// none, the request is refused, so an empty slice cannot take access away.
func VersionAccess(versionIDs ...string) *api.AccessScope {
	return &api.AccessScope{AccessLevel: api.AccessLevelVersion, ProjectVersions: append([]string{}, versionIDs...)}
}

// CategoryAccess returns the scope that opens the given categories. With none,
// the request is refused. It also opens their sub-categories, later ones too, if the
// project was created after 1 June 2026 or has migrated to inherited permissions.
func CategoryAccess(categories ...api.CategoryScope) *api.AccessScope {
	return &api.AccessScope{AccessLevel: api.AccessLevelCategory, Categories: slices.Clone(categories)}
}

// LanguageAccess returns the scope that opens the given languages. With none,
// the request is refused.
func LanguageAccess(languages ...api.LanguageScope) *api.AccessScope {
	return &api.AccessScope{AccessLevel: api.AccessLevelLanguage, Languages: slices.Clone(languages)}
}

// checkScopeWritable refuses an edit that would send back a scope whose grants the
// service did not show, or showed in the field that hidden names. An edit that
// sets another level means to replace those grants, and passes.
func checkScopeWritable(was, now *api.AccessScope, hidden, fix string) error {
	if setsNewLevel(was, now) {
		return nil
	}
	if was == nil {
		return fmt.Errorf("%w: the service sent none: %s", ErrOpaqueScope, fix)
	}
	if !showsGrants(was.AccessLevel) {
		return fmt.Errorf("%w: v2 does not show those of level %d: %s", ErrOpaqueScope, was.AccessLevel, fix)
	}
	if hidden != "" {
		return fmt.Errorf("%w: the SDK does not know %q: %s", ErrOpaqueScope, clip(hidden, 100), fix)
	}
	return nil
}

func setsNewLevel(was, now *api.AccessScope) bool {
	if now == nil {
		return false
	}
	return was == nil || was.AccessLevel != now.AccessLevel
}

// showsGrants lists the safe levels, so that one which the spec gains is refused
// until someone has decided that v2 shows all its grants.
func showsGrants(level api.AccessLevel) bool {
	switch level {
	case api.AccessLevelNone, api.AccessLevelCategory, api.AccessLevelVersion, api.AccessLevelProject, api.AccessLevelLanguage:
		return true
	}
	return false
}
