// Package match finds things by their whole name.
package match

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const maxChoices = 8

// ByName returns the items that have the name, with outer space trimmed. Letter
// case counts only if some item has the name exactly.
func ByName[T any](items []T, name string, names func(T) []string) []T {
	name = strings.TrimSpace(name)
	var exact, folded []T
	for _, item := range items {
		has := func(equal func(a, b string) bool) bool {
			return slices.ContainsFunc(names(item), func(other string) bool { return equal(strings.TrimSpace(other), name) })
		}
		if has(func(a, b string) bool { return a == b }) {
			exact = append(exact, item)
		} else if has(strings.EqualFold) {
			folded = append(folded, item)
		}
	}
	if exact != nil {
		return exact
	}
	return folded
}

// Choices quotes the first few items for an error, each by its first name that
// is not empty.
func Choices[T any](items []T, names func(T) []string) string {
	if len(items) == 0 {
		return "none"
	}
	var quoted []string
	for _, item := range items[:min(len(items), maxChoices)] {
		quoted = append(quoted, fmt.Sprintf("%.100q", cmp.Or(names(item)...)))
	}
	text := strings.Join(quoted, ", ")
	if more := len(items) - maxChoices; more > 0 {
		text += " and " + strconv.Itoa(more) + " more"
	}
	return text
}
