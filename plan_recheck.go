package document360

import (
	"context"
	"errors"
	"sync"

	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/state"
)

// planRechecks reads a plan's readers again for Apply, and lets its changes share those reads.
//
// A change looks on the page that last held its reader. A reader who has left that page is
// searched for, until the searches have cost as much as a listing. Then one listing shows
// where all the readers are, or that they are gone.
type planRechecks struct {
	client *Client

	mu      sync.Mutex
	pageOf  map[string]int32 // by state.Key of the ID of each reader who is yet to be settled
	pages   map[int32]*sharedRead
	failure error // of the first read that failed, which ends the run

	listing     *sharedRead // its lock also covers searches
	searches    int         // since that listing
	listingCost int         // in requests, roughly
}

// sharedRead is the latest read of one page, or of them all. One change at a time uses it.
type sharedRead struct {
	lock    chan struct{}           // no mutex, whose waits would stop the clock of testing/synctest
	mark    guard.Mark              // of a page's read
	readers map[string]listedReader // the plan's, by state.Key of the ID; nil before the first read
}

func newSharedRead() *sharedRead { return &sharedRead{lock: make(chan struct{}, 1)} }

func (s *sharedRead) acquire() { s.lock <- struct{}{} }

func (s *sharedRead) release() { <-s.lock }

func newPlanRechecks(c *Client, changes []pendingChange) *planRechecks {
	r := &planRechecks{client: c, pageOf: map[string]int32{}, pages: map[int32]*sharedRead{}, listing: newSharedRead()}
	for _, change := range changes {
		r.pageOf[change.key()] = change.page
		r.listingCost = max(r.listingCost, 2*int(change.page))
	}
	return r
}

// recheck is recheckBySearch for a change of the plan. It is safe for concurrent use.
func (r *planRechecks) recheck(ctx context.Context, change *pendingChange) error {
	found, err := r.recheckOnPage(ctx, change)
	if err != nil || found {
		return err
	}
	return r.recheckElsewhere(ctx, change)
}

func (r *planRechecks) recheckOnPage(ctx context.Context, change *pendingChange) (found bool, err error) {
	number, page := r.pageFor(change)
	page.acquire()
	defer page.release()
	if page.readers == nil || !r.isGoodFor(change, page.mark) {
		if err := r.unlessFailed(func() error { return r.readPage(ctx, number, page) }); err != nil {
			return false, err
		}
	}
	now, found := page.readers[change.key()]
	if found {
		change.recheck(now)
	}
	return found, nil
}

func (r *planRechecks) recheckElsewhere(ctx context.Context, change *pendingChange) error {
	r.listing.acquire()
	defer r.listing.release()
	if !r.listingDecides(change) {
		if r.isWorthASearch(change) {
			r.searches++
			return r.unlessFailed(func() error { return r.client.recheckBySearch(ctx, applyOp, change.Before.ReaderID, change) })
		}
		if err := r.unlessFailed(func() error { return r.readListing(ctx) }); err != nil {
			return err
		}
	}
	now, isListed := r.listing.readers[change.key()]
	if !isListed {
		change.noteGone()
		return nil
	}
	change.recheck(now)
	return nil
}

// listingDecides reports whether the latest listing says enough of the change's reader.
func (r *planRechecks) listingDecides(change *pendingChange) bool {
	if r.listing.readers == nil {
		return false
	}
	now, isListed := r.listing.readers[change.key()]
	if !isListed {
		return true // However old the listing is, a deleted reader's ID does not return.
	}
	return r.isGoodFor(change, now.mark)
}

func (r *planRechecks) isWorthASearch(change *pendingChange) bool {
	hasAddress := searchText(change.Before.Email) != ""
	return hasAddress && r.searches < r.listingCost
}

// isGoodFor is false for a read from before the change's own last attempt too, since
// the guard remembers that as a write.
func (r *planRechecks) isGoodFor(change *pendingChange, read guard.Mark) bool {
	return !read.IsStale() && !r.client.guard.ChangedSince(read, change.claim())
}

func (r *planRechecks) readPage(ctx context.Context, number int32, page *sharedRead) error {
	readers, mark, err := r.client.getListedReaders(ctx, applyOp, &guard.ReadClock{}, "", number)
	mayBePastTheEnd := number > 1 && errors.Is(err, paging.ErrMaybeEnd)
	if err != nil && !mayBePastTheEnd {
		return clearNotFoundInPlace(err, "")
	}
	page.mark = mark
	page.readers = map[string]listedReader{}
	for _, reader := range readers {
		r.keepIfPlanned(page.readers, reader)
	}
	return nil
}

func (r *planRechecks) readListing(ctx context.Context) error {
	listed := map[string]listedReader{}
	_, err := r.client.walkReaders(ctx, applyOp, "", func(reader listedReader) bool {
		r.keepIfPlanned(listed, reader)
		return true
	})
	if err != nil {
		return err
	}
	r.listing.readers = listed
	r.searches = 0
	return nil
}

// unlessFailed keeps each change that is under way from trying a failed read once more.
func (r *planRechecks) unlessFailed(read func() error) error {
	r.mu.Lock()
	failure := r.failure
	r.mu.Unlock()
	if failure != nil {
		return failure
	}

	err := read()
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.failure == nil {
		r.failure = err
	}
	return err
}

// keepIfPlanned also notes the page that the reader is on now.
func (r *planRechecks) keepIfPlanned(kept map[string]listedReader, reader listedReader) {
	r.mu.Lock()
	defer r.mu.Unlock()
	key := state.Key(reader.id())
	if _, isPlanned := r.pageOf[key]; isPlanned {
		r.pageOf[key] = reader.page
		kept[key] = reader
	}
}

func (r *planRechecks) pageFor(change *pendingChange) (int32, *sharedRead) {
	r.mu.Lock()
	defer r.mu.Unlock()
	number := r.pageOf[change.key()]
	if r.pages[number] == nil {
		r.pages[number] = newSharedRead()
	}
	return number, r.pages[number]
}

// forget keeps later reads from holding on to a reader who is settled.
func (r *planRechecks) forget(change *pendingChange) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.pageOf, change.key())
}
