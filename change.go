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
	lines := []string{label(c.Before)}
	differ := func(field string, same bool, before, after string) {
		if !same {
			lines = append(lines, fmt.Sprintf("  %s: %s -> %s", field, before, after))
		}
	}
	a, b := state.Of(c.Before), c.After
	differ("first name", state.SamePointee(a.FirstName, b.FirstName), show(a.FirstName), show(b.FirstName))
	differ("last name", state.SamePointee(a.LastName, b.LastName), show(a.LastName), show(b.LastName))
	differ("groups", state.SameIDs(a.AssociatedReaderGroups, b.AssociatedReaderGroups),
		fmt.Sprintf("%q", a.AssociatedReaderGroups), fmt.Sprintf("%q", b.AssociatedReaderGroups))
	was, now := showScope(a.AccessScope), showScope(b.AccessScope)
	if state.SameScope(state.Effective(a.AccessScope), state.Effective(b.AccessScope)) {
		now += " (only entries that this level does not use differ)"
	}
	differ("access", state.SameScope(a.AccessScope, b.AccessScope), was, now)
	differ("invitation", state.SamePointee(a.IsInvitationID, b.IsInvitationID), show(a.IsInvitationID), show(b.IsInvitationID))
	differ("SSO user type", state.SamePointee(a.SSOUserType, b.SSOUserType), show(a.SSOUserType), show(b.SSOUserType))
	if len(lines) == 1 {
		lines = append(lines, "  no change")
	}
	return strings.Join(lines, "\n")
}

func (c Change) clone() Change {
	c.Before, c.After = state.CopyReader(c.Before), state.CopyUpdate(c.After)
	return c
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
	api.AccessLevelNone: "none", api.AccessLevelCategory: "category", api.AccessLevelVersion: "version",
	api.AccessLevelProject: "project", api.AccessLevelLanguage: "language", api.AccessLevelArticle: "article",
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
