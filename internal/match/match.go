// Package match finds things by their whole name.
package match

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/document360/document360/internal/pasted"
)

const maxChoices = 8

// ByName returns the items that have the name, once theirs are trimmed. It tries
// the exact name, then any letter case, then any inner spaces too. It stops at the
// first that matches, so that look-alikes which both exist stay apart.
func ByName[T any](items []T, name string, names func(T) []string) []T {
	if found := matching(items, name, names, isExact); found != nil {
		return found
	}
	if found := matching(items, name, names, strings.EqualFold); found != nil {
		return found
	}
	return matching(items, name, names, hasSameWords)
}

func matching[T any](items []T, name string, names func(T) []string, isSame func(a, b string) bool) []T {
	var found []T
	for _, item := range items {
		for _, itemName := range names(item) {
			if isSame(pasted.Trim(itemName), name) {
				found = append(found, item)
				break
			}
		}
	}
	return found
}

func isExact(a, b string) bool { return a == b }

func hasSameWords(a, b string) bool {
	return slices.EqualFunc(words(a), words(b), strings.EqualFold)
}

// words splits a name at its spaces, and drops the invisible characters beside them.
func words(name string) []string {
	trimmed := pasted.TrimAll(strings.Fields(name))
	return slices.DeleteFunc(trimmed, func(word string) bool { return word == "" })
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
