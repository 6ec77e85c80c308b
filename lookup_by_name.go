package document360

import (
	"cmp"
	"fmt"

	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/match"
	"github.com/document360/document360/internal/state"
)

// kind describes a kind of thing that people know by name.
type kind[T any] struct {
	noun  string
	id    func(T) string
	names func(T) []string
}

var (
	groupKind = kind[api.ReaderGroup]{
		noun:  "group",
		id:    func(g api.ReaderGroup) string { return g.ReaderGroupID },
		names: func(g api.ReaderGroup) []string { return []string{g.Title} },
	}
	versionKind = kind[lookup.ProjectVersion]{
		noun:  "version",
		id:    func(v lookup.ProjectVersion) string { return v.ID },
		names: func(v lookup.ProjectVersion) []string { return []string{v.VersionCodeName, v.Slug} },
	}
	languageKind = kind[lookup.Language]{
		noun:  "language",
		id:    func(l lookup.Language) string { return l.Code },
		names: func(l lookup.Language) []string { return []string{l.Code} },
	}
	categoryKind = kind[lookup.Category]{
		noun:  "category",
		id:    func(c lookup.Category) string { return c.ID },
		names: func(c lookup.Category) []string { return []string{c.Name} },
	}
)

// findByName returns the one item with the name, or an error that says what owner
// has. An ID serves where the name does not, since that error advises one.
func (k kind[T]) findByName(items []T, owner, name string) (T, error) {
	var none T
	found := match.ByName(items, name, k.names)
	if len(found) == 1 && check.Blank(k.id(found[0])) {
		return none, fmt.Errorf("the service lists the %s %q without an ID", k.noun, name)
	}
	if len(found) == 1 {
		return found[0], nil
	}
	if item, ok := k.findByID(items, name); ok {
		return item, nil
	}
	if len(found) == 0 {
		return none, fmt.Errorf("%w: %s has no %s %q; it has %s", ErrNotFound, owner, k.noun, name, match.Choices(items, k.label))
	}
	return none, fmt.Errorf("%w: %s has more than one %s %q; use one of the IDs %s", ErrAmbiguous, owner, k.noun, name, match.Choices(found, k.id))
}

func (k kind[T]) findByID(items []T, id string) (T, bool) {
	for _, item := range items {
		if state.SameID(k.id(item), id) {
			return item, true
		}
	}
	var none T
	return none, false
}

// label returns the item's first name that is not empty, or else its ID.
func (k kind[T]) label(item T) string {
	name := cmp.Or(k.names(item)...)
	return cmp.Or(name, k.id(item))
}
