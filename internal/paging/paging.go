// Package paging yields each item of a paged list once, to the end.
package paging

import (
	"fmt"
)

const maxPages = 10_000

// Each visits each item once, until visit returns false or the list ends.
//
// The service may cap pages silently, and its reply past the end is not
// documented. So only an empty page is a sure end. A 400, a 404, a null result
// or a repeated page counts as one after a short page, and fails anywhere else.
func Each[T any, K comparable](size int, pastTheEnd func(error) bool, id func(T) K, fetch func(page int32) ([]T, error), visit func(T) bool) error {
	seen := map[K]struct{}{}
	var noID K // Items without an ID cannot be told apart, so none is skipped.
	short := false
	for page := int32(1); page <= maxPages; page++ {
		items, err := fetch(page)
		switch {
		case err == nil && len(items) == 0, short && pastTheEnd(err):
			return nil
		case err != nil && page > 1:
			return fmt.Errorf("page %d: %w", page, err)
		case err != nil:
			return err
		}

		known := len(seen)
		for _, item := range items {
			key := id(item)
			if _, repeat := seen[key]; repeat && key != noID {
				continue
			}
			seen[key] = struct{}{}
			if !visit(item) {
				return nil
			}
		}
		if len(seen) == known {
			if short {
				return nil
			}
			return fmt.Errorf("page %d repeats a full page, so the list may be incomplete", page)
		}
		short = len(items) < size
	}
	return fmt.Errorf("the list has not ended after %d pages", maxPages)
}
