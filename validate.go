package document360

import (
	"fmt"
	"strings"

	"github.com/document360/document360/api"
)

// titleForbidden is what the pattern of GroupTitle in the spec excludes.
const titleForbidden = "~`!@#$%^&*)(+=|][{};:?/>'.,"

// problems collects every bad field of an input, so that one error names them all.
type problems []FieldError

func (p *problems) add(field, problem string) {
	*p = append(*p, FieldError{Field: field, Problem: problem})
}

func (p *problems) err() error {
	if len(*p) == 0 {
		return nil
	}
	return &ValidationError{Fields: *p}
}

func blank(s string) bool { return strings.TrimSpace(s) == "" }

// id refuses what would send the request to another route. The generated
// builder escapes everything else into one path segment.
func (p *problems) id(field, id string) {
	switch {
	case blank(id):
		p.add(field, "is blank: pass an ID from the listing")
	case id == "." || id == ".." || strings.EqualFold(id, "groups") || strings.EqualFold(id, "JWT"):
		p.add(field, fmt.Sprintf("is %q, which leads to another route: pass an ID from the listing", id))
	}
}

// entry checks one item of a list, or the item's field that suffix names.
func (p *problems) entry(list string, i int, suffix, value string) {
	if blank(value) {
		p.add(fmt.Sprintf("%s[%d]%s", list, i, suffix), "is blank: fill it in, or remove the entry")
	}
}

func (p *problems) entries(list string, values []string) {
	for i, value := range values {
		p.entry(list, i, "", value)
	}
}

// scope checks a scope that the caller chose.
func (p *problems) scope(s *api.AccessScope) {
	const noEntries = "is empty: the access level needs at least one entry, or use NoAccess()"
	switch {
	case s == nil:
		p.add("access_scope", "is nil: pass the scope to have, such as ProjectAccess(), or NoAccess() for none")
	case !s.AccessLevel.Valid():
		p.add("access_scope.access_level", fmt.Sprintf("is %d: use an api.AccessLevel constant, 0 to 6", s.AccessLevel))
	case s.AccessLevel == api.AccessLevelCategory && len(s.Categories) == 0:
		p.add("access_scope.categories", noEntries)
	case s.AccessLevel == api.AccessLevelLanguage && len(s.Languages) == 0:
		p.add("access_scope.languages", noEntries)
	case s.AccessLevel == api.AccessLevelVersion && s.ProjectVersions != nil && len(s.ProjectVersions) == 0:
		// A nil list passes, because the vendor's own example sends one.
		p.add("access_scope.project_versions", noEntries)
	}
	p.scopeEntries(s)
}

// scopeEntries is all that a scope from the service itself has to pass.
func (p *problems) scopeEntries(s *api.AccessScope) {
	if s == nil {
		return
	}
	for i, c := range s.Categories {
		p.entry("access_scope.categories", i, ".project_version_id", c.ProjectVersionID)
		p.entry("access_scope.categories", i, ".category_id", c.CategoryID)
		p.entry("access_scope.categories", i, ".language_code", c.LanguageCode)
	}
	p.entries("access_scope.project_versions", s.ProjectVersions)
	for i, l := range s.Languages {
		p.entry("access_scope.languages", i, ".project_version_id", l.ProjectVersionID)
		p.entry("access_scope.languages", i, ".language_code", l.LanguageCode)
	}
}

// readerUpdate checks all of an update but its scope.
func (p *problems) readerUpdate(readerID string, req api.UpdateReaderRequest) {
	p.id("readerId", readerID)
	if req.AssociatedReaderGroups == nil {
		p.add("associated_reader_groups", "is nil: pass the groups to keep, or an empty slice to remove them all")
	}
	p.entries("associated_reader_groups", req.AssociatedReaderGroups)
	if t := req.SSOUserType; t != nil && !t.Valid() {
		p.add("sso_user_type", fmt.Sprintf("is %d: use an api.SSOUserType constant, 0 to 2", *t))
	}
}

func (p *problems) group(req api.UpdateReaderGroupRequest) {
	if blank(req.Title) {
		p.add("title", "is blank: name the group")
	} else if at := strings.IndexAny(req.Title, titleForbidden); at >= 0 {
		p.add("title", fmt.Sprintf("holds %q: leave out all of %s", req.Title[at], titleForbidden))
	}
	p.entries("associated_readers", req.AssociatedReaders)
	p.entries("associated_invited_sso_users", req.AssociatedInvitedSSOUsers)
	p.scope(req.AccessScope)
}

func (p *problems) edit(edit Edit) {
	if edit == nil {
		p.add("edit", "is nil: pass a function that changes next")
	}
}
