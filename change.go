package document360

import (
	"fmt"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

// Change is an edit of one reader, planned or done.
type Change struct {
	// Before is the reader as it was read.
	Before api.Reader
	// After is the state that the edit asked for.
	After api.UpdateReaderRequest
	// Applied is true once the write is known to have worked. It is false in a
	// plan, with an error, and when there was nothing to change.
	Applied bool
	// What the service remarked on the write.
	Warnings    []api.WarningDetail
	Information []api.InformationDetail
}

// String names the reader, then gives an indented before-and-after line for each
// field that differs, with only the grants that count at each level. Control
// characters are escaped.
func (c Change) String() string {
	if c.After.FirstName == nil { // the zero Change, which comes with an error that is no one reader's
		return "no reader"
	}
	differences := listDifferences(state.Of(c.Before), c.After)
	if len(differences) == 0 {
		differences = []string{"no change"}
	}
	return label(c.Before) + "\n  " + strings.Join(differences, "\n  ")
}

func (c Change) clone() Change {
	c.Before = state.CopyReader(c.Before)
	c.After = state.CopyUpdate(c.After)
	return c
}

func listDifferences(a, b api.UpdateReaderRequest) []string {
	var lines []string
	if !state.SamePointee(a.FirstName, b.FirstName) {
		lines = append(lines, "first name: "+showChange(a.FirstName, b.FirstName))
	}
	if !state.SamePointee(a.LastName, b.LastName) {
		lines = append(lines, "last name: "+showChange(a.LastName, b.LastName))
	}
	if !state.SameIDs(a.AssociatedReaderGroups, b.AssociatedReaderGroups) {
		lines = append(lines, fmt.Sprintf("groups: %q -> %q", a.AssociatedReaderGroups, b.AssociatedReaderGroups))
	}
	if !state.SameScope(a.AccessScope, b.AccessScope) {
		lines = append(lines, "access: "+showScopeChange(a.AccessScope, b.AccessScope))
	}
	if !state.SamePointee(a.IsInvitationID, b.IsInvitationID) {
		lines = append(lines, "invitation: "+showChange(a.IsInvitationID, b.IsInvitationID))
	}
	if !state.SamePointee(a.SSOUserType, b.SSOUserType) {
		lines = append(lines, "SSO user type: "+showChange(a.SSOUserType, b.SSOUserType))
	}
	return lines
}

func showChange[T any](before, after *T) string {
	return show(before) + " -> " + show(after)
}

func showScopeChange(before, after *api.AccessScope) string {
	text := showScope(before) + " -> " + showScope(after)
	if state.SameScope(state.Effective(before), state.Effective(after)) {
		text += " (only entries that this level does not use differ)"
	}
	return text
}

func label(r api.Reader) string {
	return printable(strings.TrimSpace(r.Email + " (" + r.ReaderID + ")"))
}

func show[T any](p *T) string {
	if p == nil {
		return "unset"
	}
	return fmt.Sprintf("%#v", *p)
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

func showScope(s *api.AccessScope) string {
	if s == nil {
		return "unknown"
	}
	name, ok := levelNames[s.AccessLevel]
	if !ok {
		name = fmt.Sprint("level ", s.AccessLevel)
	}
	s = state.Effective(s)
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
