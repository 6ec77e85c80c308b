package state

import (
	"slices"

	"github.com/document360/document360/api/lookup"
)

// WalkCategories visits each category of a tree before those below it, and
// reports whether visit always returned true.
func WalkCategories(top []lookup.Category, visit func(lookup.Category) bool) bool {
	for _, c := range top {
		if !visit(c) || !WalkCategories(c.ChildCategories, visit) {
			return false
		}
	}
	return true
}

// CopyCategories returns a deep copy of a tree.
func CopyCategories(top []lookup.Category) []lookup.Category {
	top = slices.Clone(top)
	for i, c := range top {
		top[i].ChildCategories = CopyCategories(c.ChildCategories)
	}
	return top
}
