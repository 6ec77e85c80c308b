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

// requestsPerEdit is what an edit of a group with members takes. Most others take two.
const requestsPerEdit = 3

// IsTooLate reports whether the queue for a turn should turn away the call that ctx
// belongs to. isRead says what its next request is.
func (t *Transport) IsTooLate(ctx context.Context, isRead bool) bool {
	want := t.newDemand(ctx, isRead)
	t.pacer.mu.Lock()
	defer t.pacer.mu.Unlock()
	now := time.Now()
	times := t.pacer.budget.replyTimes
	return want.isTooLate(now, times) || want.isTooLateForSlowEdit(now, times)
}

// isTooLate reports a call with no more time left than its requests need. One that
// still has half its time gets its try, as the queue is not what made it late.
func (d demand) isTooLate(now time.Time, times replyTimes) bool {
	if !d.mayBeTurnedAway() || !d.isPastHalfTime(now) {
		return false
	}
	return d.deadline.Sub(now) <= d.timeNeeded(times)
}

// isTooLateForSlowEdit is for a service so slow that half a call's time is too little for
// an edit. Every turn would then go to an edit that cannot finish. So an edit must have
// over three fifths left, which is enough while a reply takes up to a fifth.
func (d demand) isTooLateForSlowEdit(now time.Time, times replyTimes) bool {
	if !d.mayBeTurnedAway() || !d.isEditRead {
		return false
	}
	callTime := d.deadline.Sub(d.place.since)
	editTime := requestsPerEdit * times.all
	if editTime <= callTime/2 {
		return false
	}
	slowestReply := callTime / 5
	left := d.deadline.Sub(now)
	return left <= requestsPerEdit*slowestReply
}

// mayBeTurnedAway is false for a call that may have written, since ErrTooLate says
// that it has not.
func (d demand) mayBeTurnedAway() bool {
	return !d.deadline.IsZero() && !d.place.mayHaveWritten.Load()
}

// isPastHalfTime reports a call with less time left than it has spent.
func (d demand) isPastHalfTime(now time.Time) bool {
	if d.deadline.IsZero() {
		return false
	}
	return d.deadline.Sub(now) < now.Sub(d.place.since)
}

// timeNeeded is what the call needs from this request on.
func (d demand) timeNeeded(times replyTimes) time.Duration {
	// An average creeps up on a steady latency from below, and would miss a tie.
	reply := times.all.Round(time.Millisecond)
	write := times.writes.Round(time.Millisecond)
	if d.isEditRead {
		// One reply is to spare. Where writes are slow, one write's time covers the reads.
		return max((requestsPerEdit+1)*reply, 2*write)
	}
	if d.isWrite {
		return max(reply, write)
	}
	return reply
}
