// Package check says what is wrong with an input.
package check

import (
	"fmt"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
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

// Required checks that a value is not blank.
func (p *Problems) Required(field, value, want string) {
	if Blank(value) {
		p.Add(field, "is blank: pass "+want)
	}
}

// Address reports whether text is taken for an email address rather than an ID.
func Address(text string) bool { return strings.Contains(text, "@") }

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
	p.scopeEntries(s)
}

// EditedScope checks the scope that an edit leaves. Entries that were there
// before may stay in a list that the level does not use, but new ones would look
// like a grant and be none.
func (p *Problems) EditedScope(was, now *api.AccessScope) {
	if state.SameScope(was, now) {
		p.scopeEntries(now)
		return
	}
	if p.Scope(now); now == nil {
		return
	}
	unused := func(list string, added int, level api.AccessLevel, fix string) {
		if added > 0 && now.AccessLevel != level {
			p.Add("access_scope."+list, fmt.Sprintf("has new entries, which grant nothing at level %d: set the scope with %s", now.AccessLevel, fix))
		}
	}
	added := state.Added(was, now)
	unused("categories", len(added.Categories), api.AccessLevelCategory, "CategoryAccess")
	unused("project_versions", len(added.ProjectVersions), api.AccessLevelVersion, "VersionAccess")
	unused("languages", len(added.Languages), api.AccessLevelLanguage, "LanguageAccess")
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
	p.title(req.Title)
	p.Entries("associated_readers", req.AssociatedReaders)
	p.Entries("associated_invited_sso_users", req.AssociatedInvitedSSOUsers)
	p.Scope(req.AccessScope)
}

// EditedGroup checks what an edit made of a group. A title that the service
// holds already may have any punctuation. A list that is nil in was went unread.
func (p *Problems) EditedGroup(was, now api.UpdateReaderGroupRequest) {
	if now.Title != was.Title {
		p.title(now.Title)
	} else if Blank(now.Title) {
		p.Add("title", "is blank in the service: give the group one first")
	}
	members := func(list string, was, now []string) {
		if now == nil && was != nil {
			p.Add(list, "is nil: pass the members to keep, or an empty slice to remove them all")
		}
		p.Entries(list, now)
	}
	members("associated_readers", was.AssociatedReaders, now.AssociatedReaders)
	members("associated_invited_sso_users", was.AssociatedInvitedSSOUsers, now.AssociatedInvitedSSOUsers)
	p.EditedScope(was.AccessScope, now.AccessScope)
}

func (p *Problems) title(title string) {
	if Blank(title) {
		p.Add("title", "is blank: name the group")
	} else if at := strings.IndexAny(title, titleForbidden); at >= 0 {
		p.Add("title", fmt.Sprintf("holds %q: leave out all of %s", title[at], titleForbidden))
	}
}

// Unread records a list that an edit cannot start from, as the reply lacked it.
func (p *Problems) Unread(list, method string) {
	p.Add(list, "is missing from the service's reply, so an edit could drop its entries: set the whole list with "+method+", or use the portal")
}

// Edit checks that the caller passed an edit.
func (p *Problems) Edit(isNil bool) {
	if isNil {
		p.Add("edit", "is nil: pass a function that changes next")
	}
}
