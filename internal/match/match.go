// Package match finds things by their whole name.
package match

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/document360/document360/internal/pasted"
)

const maxChoices = 8

// ByName returns the items that have the name, once theirs are trimmed. Letter
// case counts only if some item has the name exactly.
func ByName[T any](items []T, name string, names func(T) []string) []T {
	var exact, inOtherCase []T
	for _, item := range items {
		isExact, isInAnyCase := compare(names(item), name)
		if isExact {
			exact = append(exact, item)
		} else if isInAnyCase {
			inOtherCase = append(inOtherCase, item)
		}
	}
	if exact != nil {
		return exact
	}
	return inOtherCase
}

func compare(names []string, want string) (isExact, isInAnyCase bool) {
	for _, name := range names {
		name = pasted.Trim(name)
		if name == want {
			return true, true
		}
		if strings.EqualFold(name, want) {
			isInAnyCase = true
		}
	}
	return false, isInAnyCase
}

// Choices quotes the labels of the first few items, for an error.
func Choices[T any](items []T, label func(T) string) string {
	if len(items) == 0 {
		return "none"
	}
	var quoted []string
	for _, item := range items[:min(len(items), maxChoices)] {
		quoted = append(quoted, fmt.Sprintf("%.100q", label(item)))
	}
	text := strings.Join(quoted, ", ")
	if more := len(items) - maxChoices; more > 0 {
		text += " and " + strconv.Itoa(more) + " more"
	}
	return text
}
