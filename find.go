package document360

import (
	"fmt"

	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/match"
)

// theOne returns the one item with the name, or an error that says what owner has.
func theOne[T any](items []T, owner, kind, name string, describe func(T) (id string, names []string)) (none T, err error) {
	names := func(item T) []string {
		_, names := describe(item)
		return names
	}
	ids := func(item T) []string {
		id, _ := describe(item)
		return []string{id}
	}
	switch found := match.ByName(items, name, names); {
	case len(found) == 0:
		return none, fmt.Errorf("%w: %s has no %s %q; it has %s", ErrNotFound, owner, kind, name, match.Choices(items, names))
	case len(found) > 1:
		return none, fmt.Errorf("%w: %s has more than one %s %q; use one of the IDs %s", ErrAmbiguous, owner, kind, name, match.Choices(found, ids))
	case check.Blank(ids(found[0])[0]):
		return none, fmt.Errorf("the service lists the %s %q without an ID", kind, name)
	default:
		return found[0], nil
	}
}
