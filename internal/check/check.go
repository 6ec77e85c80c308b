// Package check says what is wrong with an input.
package check

import (
	"fmt"
	"strings"

	"github.com/document360/document360/api"
)

// titleForbidden is what the pattern of GroupTitle in the spec excludes.
const titleForbidden = "~`!@#$%^&*)(+=|][{};:?/>'.,"

// Problem is one bad field, with the way to mend it.
type Problem struct{ Field, Problem string }

// Problems collects every bad field of an input, so that one error names them all.
type Problems []Problem

// Add records a problem.
func (p *Problems) Add(field, problem string) {
	*p = append(*p, Problem{Field: field, Problem: problem})
}

// Blank reports whether s holds nothing but space.
func Blank(s string) bool { return strings.TrimSpace(s) == "" }

// ID refuses what would send the request to another route. The generated
// builder escapes everything else into one path segment.
func (p *Problems) ID(field, id string) {
	switch {
	case Blank(id):
		p.Add(field, "is blank: pass an ID from the listing")
	case id == "." || id == ".." || strings.EqualFold(id, "groups") || strings.EqualFold(id, "JWT"):
		p.Add(field, fmt.Sprintf("is %q, which leads to another route: pass an ID from the listing", id))
	}
}

// Entry checks one item of a list, or the item's field that suffix names.
func (p *Problems) Entry(list string, i int, suffix, value string) {
	if Blank(value) {
		p.Add(fmt.Sprintf("%s[%d]%s", list, i, suffix), "is blank: fill it in, or remove the entry")
	}
}

// Entries checks each item of a list.
func (p *Problems) Entries(list string, values []string) {
	for i, value := range values {
		p.Entry(list, i, "", value)
	}
}

// Scope checks a scope that the caller chose.
func (p *Problems) Scope(s *api.AccessScope) {
	const noEntries = "is empty: the access level needs at least one entry, or use NoAccess()"
	switch {
	case s == nil:
		p.Add("access_scope", "is nil: pass the scope to have, such as ProjectAccess(), or NoAccess() for none")
	case !s.AccessLevel.Valid():
		p.Add("access_scope.access_level", fmt.Sprintf("is %d: use an api.AccessLevel constant, 0 to 6", s.AccessLevel))
	case s.AccessLevel == api.AccessLevelCategory && len(s.Categories) == 0:
		p.Add("access_scope.categories", noEntries)
	case s.AccessLevel == api.AccessLevelLanguage && len(s.Languages) == 0:
		p.Add("access_scope.languages", noEntries)
	case s.AccessLevel == api.AccessLevelVersion && s.ProjectVersions != nil && len(s.ProjectVersions) == 0:
		// A nil list passes, because the vendor's own example sends one.
		p.Add("access_scope.project_versions", noEntries)
	}
	p.ScopeEntries(s)
}

// ScopeEntries is all that a scope from the service itself has to pass.
func (p *Problems) ScopeEntries(s *api.AccessScope) {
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

// ReaderUpdate checks all of an update but its scope.
func (p *Problems) ReaderUpdate(readerID string, req api.UpdateReaderRequest) {
	p.ID("readerId", readerID)
	if req.AssociatedReaderGroups == nil {
		p.Add("associated_reader_groups", "is nil: pass the groups to keep, or an empty slice to remove them all")
	}
	p.Entries("associated_reader_groups", req.AssociatedReaderGroups)
	if t := req.SSOUserType; t != nil && !t.Valid() {
		p.Add("sso_user_type", fmt.Sprintf("is %d: use an api.SSOUserType constant, 0 to 2", *t))
	}
}

// Group checks a group that the caller wrote.
func (p *Problems) Group(req api.UpdateReaderGroupRequest) {
	if Blank(req.Title) {
		p.Add("title", "is blank: name the group")
	} else if at := strings.IndexAny(req.Title, titleForbidden); at >= 0 {
		p.Add("title", fmt.Sprintf("holds %q: leave out all of %s", req.Title[at], titleForbidden))
	}
	p.Entries("associated_readers", req.AssociatedReaders)
	p.Entries("associated_invited_sso_users", req.AssociatedInvitedSSOUsers)
	p.Scope(req.AccessScope)
}

// Edit checks that the caller passed an edit.
func (p *Problems) Edit(isNil bool) {
	if isNil {
		p.Add("edit", "is nil: pass a function that changes next")
	}
}
