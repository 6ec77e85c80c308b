// Package paging visits each item of a paged list once, to the end.
package paging

import (
	"errors"
	"fmt"
	"slices"
	"time"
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
	// LastRemoval, if set, returns a number that changes whenever this client may have
	// taken an item out of the list. Pages are then fetched out of order.
	LastRemoval func() uint64
	// TrustFor is how long after a full page we take it that no other client has taken an
	// item out. Zero is safest, and fetches each full page twice. It needs LastRemoval.
	TrustFor time.Duration
	// FitsOnePage, if set, reports that the first page has proved to hold every
	// item, so that none can have slipped between two.
	FitsOnePage func() bool
}

// Each visits each item once, until visit returns false or the list ends.
func (l List[T]) Each(visit func(T) bool) error {
	w := walk[T]{list: l, fullSize: l.Size, seen: map[string]struct{}{}}
	for number := int32(1); number <= maxPages; number++ {
		for _, p := range w.advanceTo(number) {
			if w.hasEnded(p) {
				return nil
			}
			if err := p.failure(); err != nil {
				return err
			}
			if !w.visitNewItems(p, visit) {
				return nil
			}
			w.afterShortPage = len(p.items) < l.Size
		}
	}
	return fmt.Errorf("the list has not ended after %d pages", maxPages)
}

// walk is one pass over a list.
type walk[T any] struct {
	list           List[T]
	seen           map[string]struct{}
	afterShortPage bool
	fullSize       int // less than the list's Size once the service proves to cap its pages
	previous       firstFetch
}

// firstFetch is what a walk remembers of a page that it fetched for the first time.
type firstFetch struct {
	lastRemoval uint64 // as of just before the fetch
	answeredAt  time.Time
	size        int
}

// advanceTo returns the pages to visit next, in order. That is the numbered page
// alone, unless a delete may have moved unseen items onto earlier ones.
func (w *walk[T]) advanceTo(number int32) []page[T] {
	before := w.previous
	if w.list.LastRemoval != nil {
		w.previous.lastRemoval = w.list.LastRemoval()
	}
	next := w.fetch(number)
	w.previous.answeredAt = time.Now()
	w.previous.size = len(next.items)
	if number == 1 || next.isBroken() {
		return []page[T]{next}
	}
	next.repeats = !slices.ContainsFunc(next.items, w.isNew)
	if !next.repeats {
		w.fullSize = min(w.fullSize, before.size)
	}
	if !w.mayHaveShifted(before) {
		return []page[T]{next}
	}
	w.afterShortPage = false
	return append(w.stepBack(number), next)
}

func (w *walk[T]) mayHaveShifted(before firstFetch) bool {
	if w.list.LastRemoval == nil {
		return false
	}
	if w.list.FitsOnePage != nil && w.list.FitsOnePage() {
		return false
	}
	wasFull := before.size >= w.fullSize
	if wasFull && time.Since(before.answeredAt) >= w.list.TrustFor {
		return true
	}
	return w.list.LastRemoval() != before.lastRemoval
}

// stepBack fetches the pages before number, last first, until one holds an item
// that was seen. A delete only ever moves items to the front, so going that way
// misses none, however many more are deleted meanwhile.
func (w *walk[T]) stepBack(number int32) []page[T] {
	var pages []page[T]
	for earlier := number - 1; earlier > 0; earlier-- {
		p := w.fetch(earlier)
		p.fetchedAgain = true
		pages = append(pages, p)
		if p.isBroken() || slices.ContainsFunc(p.items, w.wasSeen) {
			break
		}
	}
	slices.Reverse(pages)
	return pages
}

// hasEnded reports whether p lies past the end. The service may cap pages
// silently, and its reply past the end is not documented. So only an empty page
// is a sure end, and the other signs count only after a short page.
func (w *walk[T]) hasEnded(p page[T]) bool {
	if p.err != nil {
		return w.afterShortPage && errors.Is(p.err, ErrMaybeEnd)
	}
	if len(p.items) == 0 {
		return true
	}
	return w.afterShortPage && p.repeats
}

// visitNewItems reports whether visit always returned true.
func (w *walk[T]) visitNewItems(p page[T], visit func(T) bool) bool {
	// An item without a key cannot be recognised. On a page that was fetched
	// again, it has been visited if a later item has.
	lastSeen := -1
	if p.fetchedAgain {
		lastSeen = w.indexOfLastSeen(p.items)
	}
	for i, item := range p.items {
		if w.isNew(item) {
			w.seen[w.list.Key(item)] = struct{}{}
		} else if w.wasSeen(item) || i < lastSeen {
			continue
		}
		if !visit(item) {
			return false
		}
	}
	return true
}

func (w *walk[T]) indexOfLastSeen(items []T) int {
	for i, item := range slices.Backward(items) {
		if w.wasSeen(item) {
			return i
		}
	}
	return -1
}

func (w *walk[T]) wasSeen(item T) bool {
	_, seen := w.seen[w.list.Key(item)]
	return seen
}

// isNew reports whether item has a key, and one that was not seen.
func (w *walk[T]) isNew(item T) bool {
	return w.list.Key(item) != "" && !w.wasSeen(item)
}

func (w *walk[T]) fetch(number int32) page[T] {
	items, err := w.list.Fetch(number)
	return page[T]{number: number, items: items, err: err}
}

type page[T any] struct {
	number       int32
	items        []T
	err          error
	repeats      bool // it holds nothing new, although it was fetched for the first time
	fetchedAgain bool
}

// isBroken reports a failed fetch that cannot be the end of the list.
func (p page[T]) isBroken() bool {
	return p.err != nil && !errors.Is(p.err, ErrMaybeEnd)
}

// failure says what is wrong with a page that is not past the end, if anything.
func (p page[T]) failure() error {
	switch {
	case p.err != nil && p.number == 1:
		return p.err
	case p.err != nil:
		return fmt.Errorf("page %d: %w", p.number, p.err)
	case p.repeats:
		return fmt.Errorf("page %d repeats a full page, so the list may be incomplete", p.number)
	}
	return nil
}
