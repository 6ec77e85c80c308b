package transport

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"sort"
	"sync"
	"sync/atomic"
	"time"
)

// maxWait is the longest single pause that a call sits out.
const maxWait = 2 * time.Minute

// QuotaError ends a call that cannot wait for the quota.
type QuotaError struct{ Wait time.Duration }

func (e *QuotaError) Error() string { return fmt.Sprintf("the quota is spent for %v", e.Wait) }

// pacer queues the calls that the budget has no room for, oldest ticket first.
//
// It does not pause after a failure that lacks the quota's header, other than a 429. A pause
// there would turn a bad token's 401 into a *RateLimitError, and fail healthy calls that
// have deadlines.
type pacer struct {
	tickets atomic.Uint64

	mu     sync.Mutex
	budget budget
	queue  []*waiter
	timer  *time.Timer
}

// demand describes a request that wants a permit.
type demand struct {
	ticket     uint64
	isWrite    bool
	isEditRead bool
	deadline   time.Time // zero for none
	place      *place
}

// acquire waits until a request may go. It calls onWait on joining the queue and
// at each new pause. Unless it fails, release or giveBack must follow.
func (p *pacer) acquire(ctx context.Context, want demand, call Call, onWait func(pause time.Duration)) (permit, error) {
	if granted, ok := p.takeAtOnce(want); ok {
		return granted, nil
	}
	w := &waiter{demand: want, pauses: make(chan time.Duration, 1), done: make(chan struct{})}
	p.enqueue(w)
	// This is deferred since onWait runs the caller's log handler, which may panic.
	isServed := false
	defer func() {
		if !isServed {
			p.withdraw(w)
		}
	}()
	// A write leaves as soon as its read is too old, so that the new read is first in line.
	var stale <-chan time.Time
	if !call.SendBy.IsZero() {
		stale = time.After(time.Until(call.SendBy))
	}
	for {
		select {
		case <-w.done:
			isServed = true
			return w.permit, w.err
		case pause := <-w.pauses:
			onWait(pause)
		case <-stale:
			p.noteStale(w)
			return permit{}, ErrStale
		case <-call.Stop:
			return permit{}, ErrStopped
		case <-ctx.Done():
			return permit{}, ctx.Err()
		}
	}
}

// takeAtOnce returns a permit if nobody is waiting and the budget has room.
func (p *pacer) takeAtOnce(want demand) (permit, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	p.budget.endOverlongPause(now)
	if ok, _ := p.budget.canSend(now, want); !ok || len(p.queue) > 0 {
		return permit{}, false
	}
	return p.budget.take(now, want), true
}

// enqueue puts w in the queue, unless it must fail at once.
func (p *pacer) enqueue(w *waiter) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	if !w.tellOfPause(now, p.budget.resumeAt) {
		return
	}
	at := sort.Search(len(p.queue), func(i int) bool { return p.queue[i].ticket > w.ticket })
	p.queue = slices.Insert(p.queue, at, w)
	p.dispatch(now)
}

// withdraw undoes enqueue for a call that no longer waits.
func (p *pacer) withdraw(w *waiter) {
	p.mu.Lock()
	at := slices.Index(p.queue, w)
	if at >= 0 {
		p.queue = slices.Delete(p.queue, at, at+1)
	}
	p.mu.Unlock()
	if at < 0 && w.err == nil { // It got its permit at the same moment.
		p.giveBack(w.permit)
	}
}

// giveBack returns a permit that was not used. The estimate stays one too low,
// which the next probe corrects.
func (p *pacer) giveBack(unused permit) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	p.budget.finish(now, unused)
	p.dispatch(now)
}

// release ends an attempt. It returns an error once 429s have gone on too long.
func (p *pacer) release(used permit, status int, h http.Header) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	oldResumeAt := p.budget.resumeAt
	p.budget.finish(now, used)
	if status != http.StatusTooManyRequests {
		p.budget.learn(now, used, status, h)
	} else if giveUp := p.budget.learnFrom429(now, used, h); giveUp {
		return p.failAll(now)
	}
	if p.budget.resumeAt.After(oldResumeAt) && p.budget.resumeAt.After(now) {
		p.announcePause(now)
	}
	p.dispatch(now)
	return nil
}

// leave frees the quota that was kept for a call.
func (p *pacer) leave(held *place) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.budget.kept, held)
	p.dispatch(time.Now())
}

// The methods below need mu to be held.

// failAll empties the queue, and returns the error that each waiter got.
func (p *pacer) failAll(now time.Time) error {
	err := &QuotaError{Wait: p.budget.resumeAt.Sub(now)}
	for _, w := range p.queue {
		w.fail(err)
	}
	p.queue = nil
	return err
}

func (p *pacer) announcePause(now time.Time) {
	var staying []*waiter
	for _, w := range p.queue {
		if w.tellOfPause(now, p.budget.resumeAt) {
			staying = append(staying, w)
		}
	}
	p.queue = staying
}

// dispatch lets waiters go while the budget allows.
func (p *pacer) dispatch(now time.Time) {
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	for len(p.queue) > 0 {
		p.budget.endOverlongPause(now)
		first := p.queue[0]
		ok, wait := p.budget.canSend(now, first.demand)
		if !ok {
			p.dispatchAfter(wait)
			return
		}
		p.queue = p.queue[1:]
		if first.isTooLate(now, p.budget.replyTimes) && p.anotherCallWaits(first) {
			first.fail(ErrTooLate)
			continue
		}
		first.grant(p.budget.take(now, first.demand))
	}
}

// anotherCallWaits reports whether the queue holds a request from a call other than
// w's. One call, such as Apply, can have many requests there, which share its place.
func (p *pacer) anotherCallWaits(w *waiter) bool {
	return slices.ContainsFunc(p.queue, func(other *waiter) bool { return other.place != w.place })
}

// dispatchAfter does nothing for a zero wait, which the next reply ends.
func (p *pacer) dispatchAfter(wait time.Duration) {
	if wait == 0 {
		return
	}
	p.timer = time.AfterFunc(wait, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.dispatch(time.Now())
	})
}

// waiter is one request that wants a permit.
type waiter struct {
	demand
	pauses chan time.Duration // the length of each new pause, for the log

	done   chan struct{} // closed once permit or err is set
	permit permit
	err    error
}

func (w *waiter) grant(p permit) {
	w.permit = p
	close(w.done)
}

func (w *waiter) fail(err error) {
	w.err = err
	close(w.done)
}

// tellOfPause reports whether w can sit a pause out, and fails it if not.
func (w *waiter) tellOfPause(now, resumeAt time.Time) bool {
	pause := max(resumeAt.Sub(now), 0)
	missesDeadline := pause > 0 && !w.deadline.IsZero() && !resumeAt.Before(w.deadline)
	if pause > maxWait || missesDeadline {
		w.fail(&QuotaError{Wait: pause})
		return false
	}
	select {
	case w.pauses <- pause:
	default:
	}
	return true
}
