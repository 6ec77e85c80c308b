package transport

import (
	"context"
	"fmt"
	"time"
)

// A queue that serves the oldest first collapses when its callers have deadlines.
// Each is served with too little time left, spends quota and expires, and by then
// the next is just as late. So a queue turns away a call that is too late, provided
// that another waits behind it.

// ErrTooLate ends a call that was turned away.
var ErrTooLate = fmt.Errorf("the client is busy, and too little time was left after the wait: nothing was written, so try again later: %w", context.DeadlineExceeded)

// repliesPerEdit is how many reply times an edit needs from its read on: up to
// three requests, and one to spare.
const repliesPerEdit = 4

// IsTooLate reports whether a queue should turn away the call that ctx belongs
// to. isRead says what its next request is.
func (t *Transport) IsTooLate(ctx context.Context, isRead bool) bool {
	want := t.newDemand(ctx, isRead)
	t.pacer.mu.Lock()
	defer t.pacer.mu.Unlock()
	return want.isTooLate(time.Now(), t.pacer.budget.replyTime)
}

// isTooLate reports a call with no more time left than its requests need. One that
// still has half its time gets its try, as the queue is not what made it late. So
// does one that may have written, since ErrTooLate says that it has not.
func (d demand) isTooLate(now time.Time, replyTime time.Duration) bool {
	if d.deadline.IsZero() || d.place.mayHaveWritten.Load() {
		return false
	}
	// The average creeps up on a steady latency from below, and would miss a tie.
	needed := replyTime.Round(time.Millisecond)
	if d.isEditRead {
		needed *= repliesPerEdit
	}
	left := d.deadline.Sub(now)
	waited := now.Sub(d.place.since)
	return left <= needed && left < waited
}
