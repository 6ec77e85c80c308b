package document360test

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/internal/state"
)

// lookups holds what requests refer to and no operation changes.
type lookups struct {
	versions []lookup.ProjectVersion
	trees    []tree
	accounts []lookup.TeamAccount
}

type tree struct {
	versionID, language string
	top                 []lookup.Category
}

// SeedProjectVersions stores copies of versions, each in place of any with its
// ID. A version without an ID gets one. From then on the fake refuses any other
// version ID, and a language that a version with languages lacks.
func (f *Fake) SeedProjectVersions(versions ...lookup.ProjectVersion) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, v := range versions {
		v.ID, v.LanguageVersions = f.store.orNewID(v.ID), slices.Clone(v.LanguageVersions)
		f.store.versions = put(f.store.versions, v, func(old lookup.ProjectVersion) bool { return state.SameID(old.ID, v.ID) })
	}
}

// SeedCategories stores a copy of a version's tree in one language, in place of
// any earlier one. A category without an ID gets one, and each gets its parent's.
// From then on the fake refuses a category ID that is in no tree of its version.
func (f *Fake) SeedCategories(versionID, languageCode string, top ...lookup.Category) {
	f.mu.Lock()
	defer f.mu.Unlock()
	t := tree{versionID, languageCode, state.CopyCategories(top)}
	f.store.link(t.top, "")
	f.store.trees = put(f.store.trees, t, func(old tree) bool { return old.is(versionID, languageCode) })
}

// SeedTeamAccounts stores accounts, each in place of any with its ID. An account
// without an ID gets one. From then on the fake refuses any other invited_by.
func (f *Fake) SeedTeamAccounts(accounts ...lookup.TeamAccount) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, a := range accounts {
		a.UserID = f.store.orNewID(a.UserID)
		f.store.accounts = put(f.store.accounts, a, func(old lookup.TeamAccount) bool { return state.SameID(old.UserID, a.UserID) })
	}
}

func put[T any](items []T, item T, replaces func(T) bool) []T {
	if at := slices.IndexFunc(items, replaces); at >= 0 {
		items[at] = item
		return items
	}
	return append(items, item)
}

func (s *store) link(categories []lookup.Category, parentID string) {
	for i := range categories {
		c := &categories[i]
		c.ID, c.ParentCategoryID = s.orNewID(c.ID), parentID
		s.link(c.ChildCategories, c.ID)
	}
}

// is takes an empty language for any.
func (t tree) is(versionID, language string) bool {
	return state.SameID(t.versionID, versionID) && (language == "" || strings.EqualFold(t.language, language))
}

func listProjectVersions(s *store, _ *http.Request, _ []byte) (any, string) {
	return append([]lookup.ProjectVersion{}, s.versions...), ""
}

func listCategories(s *store, r *http.Request, _ []byte) (any, string) {
	versionID, language := r.PathValue("projectVersionId"), r.URL.Query().Get("langCode")
	if problem := s.checkVersion(versionID, language); problem != "" {
		return nil, problem
	}
	for _, l := range s.version(versionID).LanguageVersions {
		if l.SetAsDefault {
			language = cmp.Or(language, l.Code)
		}
	}
	top := []lookup.Category{}
	if at := slices.IndexFunc(s.trees, func(t tree) bool { return t.is(versionID, language) }); at >= 0 {
		top = append(top, s.trees[at].top...)
	}
	return top, ""
}

func listTeamAccounts(s *store, r *http.Request, _ []byte) (any, string) {
	skip, _ := strconv.Atoi(r.URL.Query().Get("skip"))
	take, _ := strconv.Atoi(r.URL.Query().Get("take"))
	return window(s.accounts, skip, cmp.Or(take, 20)), ""
}

// version returns the zero value for an unknown ID.
func (l *lookups) version(id string) lookup.ProjectVersion {
	for _, v := range l.versions {
		if state.SameID(v.ID, id) {
			return v
		}
	}
	return lookup.ProjectVersion{}
}

// The checks return the message of a 400, in our own words: the vendor shows none.

func (l *lookups) checkVersion(id, language string) string {
	switch v := l.version(id); {
	case len(l.versions) > 0 && v.ID == "":
		return fmt.Sprintf("No project version has the ID %q.", id)
	case language != "" && len(v.LanguageVersions) > 0 &&
		!slices.ContainsFunc(v.LanguageVersions, func(l lookup.Language) bool { return strings.EqualFold(l.Code, language) }):
		return fmt.Sprintf("The project version has no language with the code %q.", language)
	}
	return ""
}

func (l *lookups) checkCategory(c api.CategoryScope) string {
	known := func(t tree) bool {
		return t.is(c.ProjectVersionID, "") && !state.WalkCategories(t.top, func(other lookup.Category) bool { return !state.SameID(other.ID, c.CategoryID) })
	}
	if len(l.trees) > 0 && !slices.ContainsFunc(l.trees, known) {
		return fmt.Sprintf("The project version has no category with the ID %q.", c.CategoryID)
	}
	return ""
}

func (l *lookups) checkScope(s *api.AccessScope) (problem string) {
	for _, id := range s.ProjectVersions {
		problem = cmp.Or(problem, l.checkVersion(id, ""))
	}
	for _, language := range s.Languages {
		problem = cmp.Or(problem, l.checkVersion(language.ProjectVersionID, language.LanguageCode))
	}
	for _, c := range s.Categories {
		problem = cmp.Or(problem, l.checkVersion(c.ProjectVersionID, c.LanguageCode), l.checkCategory(c))
	}
	return problem
}

func (l *lookups) checkAccount(id string) string {
	if len(l.accounts) > 0 && !slices.ContainsFunc(l.accounts, func(a lookup.TeamAccount) bool { return state.SameID(a.UserID, id) }) {
		return fmt.Sprintf("No team account has the ID %q.", id)
	}
	return ""
}
