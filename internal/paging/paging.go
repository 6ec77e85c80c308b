// Package paging visits each item of a paged list once, to the end.
package paging

import (
	"errors"
	"fmt"
	"slices"
)

const maxPages = 10_000

// ErrMaybeEnd matches a failed fetch that could be the service's way of saying
// that the list has no such page.
var ErrMaybeEnd = errors.New("the page may be past the end")

// List is a list whose items keep their order.
type List[T any] struct {
	// Size is the length of a full page.
	Size int
	// Key tells items apart. Those with an empty key are never taken for repeats.
	Key func(T) string
	// Fetch gets a page, counted from 1. With an error it returns no items.
	Fetch func(page int32) ([]T, error)
	// Watch, if set, returns a function that reports whether items may have left
	// the list since. Pages are then fetched out of order.
	Watch func() func() bool
}

type page[T any] struct {
	number int32
	items  []T
	err    error
}

func (p page[T]) broken() bool { return p.err != nil && !errors.Is(p.err, ErrMaybeEnd) }

// Each visits each item once, until visit returns false or the list ends.
//
// The service may cap pages silently, and its reply past the end is not
// documented. So only an empty page is a sure end. [ErrMaybeEnd] or a repeated
// page counts as one after a short page, and fails anywhere else.
func (l List[T]) Each(visit func(T) bool) error {
	seen := map[string]struct{}{}
	known := func(item T) bool {
		_, ok := seen[l.Key(item)]
		return ok
	}
	short := false
	var shifted func() bool
	for number := int32(1); number <= maxPages; number++ {
		sinceLast := shifted
		if l.Watch != nil {
			shifted = l.Watch()
		}
		next := l.fetch(number)
		repeats := number > 1 && !slices.ContainsFunc(next.items, func(item T) bool { return l.Key(item) != "" && !known(item) })
		pages := []page[T]{next}
		if sinceLast != nil && !next.broken() && sinceLast() {
			pages, short = l.stepBack(pages, known), false
		}

		for _, p := range slices.Backward(pages) {
			switch repeated := repeats && p.number == number; {
			case p.err == nil && len(p.items) == 0, short && !p.broken() && (p.err != nil || repeated):
				return nil
			case p.err != nil && p.number > 1:
				return fmt.Errorf("page %d: %w", p.number, p.err)
			case p.err != nil:
				return p.err
			case repeated:
				return fmt.Errorf("page %d repeats a full page, so the list may be incomplete", number)
			}
			from := 0 // Items without a key were visited if they come before a known one.
			if p.number < number {
				from = lastIndex(p.items, known) + 1
			}
			for i, item := range p.items {
				key := l.Key(item)
				if _, repeat := seen[key]; repeat || key == "" && i < from {
					continue
				}
				if key != "" {
					seen[key] = struct{}{}
				}
				if !visit(item) {
					return nil
				}
			}
			short = len(p.items) < l.Size
		}
	}
	return fmt.Errorf("the list has not ended after %d pages", maxPages)
}

// stepBack adds earlier pages until one holds a known item. A delete only ever
// moves items to the front, so going that way misses none, however many more are
// deleted meanwhile.
func (l List[T]) stepBack(pages []page[T], known func(T) bool) []page[T] {
	for number := pages[0].number - 1; number > 0; number-- {
		p := l.fetch(number)
		if pages = append(pages, p); p.broken() || slices.ContainsFunc(p.items, known) {
			break
		}
	}
	return pages
}

func (l List[T]) fetch(number int32) page[T] {
	items, err := l.Fetch(number)
	return page[T]{number, items, err}
}

func lastIndex[T any](items []T, match func(T) bool) int {
	for i, item := range slices.Backward(items) {
		if match(item) {
			return i
		}
	}
	return -1
}
