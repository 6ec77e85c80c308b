package state

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/document360/document360/internal/pasted"
)

// Key returns the form in which to compare an ID. A GUID means the same in any
// letter case. Any other ID is opaque, so its case counts.
func Key(id string) string {
	lower := strings.ToLower(id)
	if lower == id || uuid.Validate(lower) != nil {
		return id
	}
	return lower
}

// AddressKey returns the form in which to compare an email address. Going through
// upper case joins the letters that have two lower-case forms.
func AddressKey(email string) string {
	return strings.ToLower(strings.ToUpper(pasted.Trim(email)))
}

// SameAddress reports whether two email addresses differ at most in letter case.
func SameAddress(a, b string) bool {
	return strings.EqualFold(pasted.Trim(a), pasted.Trim(b))
}

// SameID reports whether two IDs name one thing.
func SameID(a, b string) bool { return Key(a) == Key(b) }

// SameIDs ignores order and repeats, which carry no meaning in the service's lists.
func SameIDs(a, b []string) bool { return sameSet(a, b, Key) }

// Without returns the distinct IDs of list that are not in drop, in order. It
// never returns nil, which on the wire would differ from an empty list.
func Without(list, drop []string) []string { return without(list, drop, Key) }

func sameSet[T any, K comparable](a, b []T, key func(T) K) bool {
	if slices.EqualFunc(a, b, func(x, y T) bool { return key(x) == key(y) }) {
		return true
	}
	return len(without(a, b, key)) == 0 && len(without(b, a, key)) == 0
}

func without[T any, K comparable](list, drop []T, key func(T) K) []T {
	skip := map[K]bool{}
	for _, item := range drop {
		skip[key(item)] = true
	}
	kept := []T{}
	for _, item := range list {
		if k := key(item); !skip[k] {
			skip[k] = true
			kept = append(kept, item)
		}
	}
	return kept
}

// completeIDs leaves nil in place of a list with entries, for the caller to
// refuse: it could mean "keep them all" as well as "remove them all".
func completeIDs(current, next []string) []string {
	switch {
	case next != nil:
		return Without(next, nil)
	case len(current) == 0:
		return current
	}
	return nil
}
