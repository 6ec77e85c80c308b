package guard

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/document360/document360/internal/transport"
)

// maxLoan is how long the user's own code may hold up other calls.
const maxLoan = time.Second

// ErrOutdated means that a write was held back, as its read no longer holds.
var ErrOutdated = errors.New("what was read changed before the write could be sent")

// NeedsRead reports whether a write failed only for want of a fresher read.
func NeedsRead(err error) bool {
	return errors.Is(err, ErrOutdated) || errors.Is(err, transport.ErrStale)
}

// Turn is one call's place in the queue. The call keeps it through every retry
// and every new read, so that no later call can slip in between and be undone.
type Turn struct {
	guard *Guard
	stop  <-chan struct{}

	// The guard's mutex covers the rest.
	claim   Claim         // all that the call has claimed so far
	writing keySet        // what its write under way changes, or nil
	isLent  bool          // the user's code is running
	wake    chan struct{} // made by the first call that waits for this one
}

// Wait returns once no call that clashes with this one is ahead of it or writing.
func (t *Turn) Wait(ctx context.Context) error {
	return t.waitFor(ctx, step{})
}

// CheckRead adds what a read showed to the call's claim, and waits. Its error
// [NeedsRead] if the read no longer holds by then.
func (t *Turn) CheckRead(ctx context.Context, claim Claim, read Mark) error {
	t.widen(claim)
	return t.waitFor(ctx, step{claim: claim, read: &read})
}

// StartWriteBack is CheckRead, and then lets the call make a write that rests on
// the read. The write lasts until [Turn.FinishWrite].
func (t *Turn) StartWriteBack(ctx context.Context, claim Claim, read Mark) error {
	t.widen(claim)
	return t.waitFor(ctx, step{claim: claim, read: &read, isWrite: true})
}

// FinishWrite records the write under way, if there is one. It does so whatever
// the outcome, since a failed write may have run.
func (t *Turn) FinishWrite() {
	t.guard.mu.Lock()
	defer t.guard.mu.Unlock()
	if t.writing == nil {
		return
	}
	t.guard.history.record(t.writing)
	t.writing = nil
	t.wakeWaiters()
}

// CancelWrite is FinishWrite for a write that was never sent, and so outdates no read.
func (t *Turn) CancelWrite() {
	t.guard.mu.Lock()
	defer t.guard.mu.Unlock()
	t.writing = nil
	t.wakeWaiters()
}

// Leave ends the call. Calling it again does nothing.
func (t *Turn) Leave() {
	t.FinishWrite()
	t.guard.mu.Lock()
	defer t.guard.mu.Unlock()
	t.guard.remove(t)
}

// Lend runs the user's edit function. That may call the client and so wait for
// this very turn, and it gets no context by which to tell. So if it is slow, the
// turn goes to the back of the queue. That is safe, as a write checks its read.
func (t *Turn) Lend(edit func()) {
	t.guard.mu.Lock()
	t.isLent = true
	t.guard.mu.Unlock()

	timer := time.AfterFunc(maxLoan, t.stepAside)
	defer timer.Stop()
	edit()

	t.guard.mu.Lock()
	defer t.guard.mu.Unlock()
	t.isLent = false
	if !slices.Contains(t.guard.queue, t) {
		t.guard.queue = append(t.guard.queue, t)
	}
}

func (t *Turn) stepAside() {
	t.guard.mu.Lock()
	defer t.guard.mu.Unlock()
	if t.isLent { // Otherwise the edit returned just in time.
		t.guard.remove(t)
	}
}

func (t *Turn) widen(claim Claim) {
	t.guard.mu.Lock()
	defer t.guard.mu.Unlock()
	t.claim = t.claim.plus(claim)
}

// step is what a call wants to do next.
type step struct {
	claim   Claim
	read    *Mark // nil if the step rests on no read
	isWrite bool
}

func (t *Turn) waitFor(ctx context.Context, s step) error {
	isTooLate := false
	for {
		wake, err := t.try(s, isTooLate)
		if wake == nil {
			return err
		}
		select {
		case <-wake:
			isTooLate = t.guard.IsTooLate != nil && t.guard.IsTooLate(ctx, !s.isWrite)
		case <-t.stop:
			return transport.ErrStopped
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// try applies the two rules. If the call must wait, it returns a channel that is
// closed when it is worth trying again.
func (t *Turn) try(s step, isTooLate bool) (wake <-chan struct{}, err error) {
	t.guard.mu.Lock()
	defer t.guard.mu.Unlock()
	if other := t.guard.blocker(t); other != nil {
		if other.wake == nil {
			other.wake = make(chan struct{})
		}
		return other.wake, nil
	}
	if isTooLate && t.guard.holdsUpAnother(t) {
		return nil, transport.ErrTooLate
	}
	if s.read != nil {
		if s.read.IsStale() {
			return nil, transport.ErrStale
		}
		if t.guard.history.changedSince(*s.read, s.claim.needs) {
			return nil, ErrOutdated
		}
	}
	if s.isWrite {
		t.writing = s.claim.changes
	}
	return nil, nil
}

// wakeWaiters needs the guard's mutex to be held.
func (t *Turn) wakeWaiters() {
	if t.wake != nil {
		close(t.wake)
		t.wake = nil
	}
}
