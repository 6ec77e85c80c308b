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
type pacer struct {
	tickets atomic.Uint64

	mu     sync.Mutex
	budget budget
	queue  []*waiter
	timer  *time.Timer
}

type waiter struct {
	ticket   uint64
	deadline time.Time
	paused   chan time.Duration // the length of each new pause, for the log
	done     chan struct{}      // closed on leaving the queue, after probe and err are set
	probe    bool
	err      error
}

// ticketKey is the context key for a place in one pacer's queue.
type ticketKey struct{ *pacer }

// HoldPlace returns a context whose calls all keep the place in the queue that
// they have now. Without it, a long queue would age a read before its write.
func (t *Transport) HoldPlace(ctx context.Context) context.Context {
	return context.WithValue(ctx, ticketKey{&t.pacer}, t.pacer.ticket(ctx))
}

func (p *pacer) ticket(ctx context.Context) uint64 {
	if ticket, ok := ctx.Value(ticketKey{p}).(uint64); ok {
		return ticket
	}
	return p.tickets.Add(1)
}

// acquire waits until a request may go. It calls waiting on joining the queue
// and at each new pause. Unless it fails, release or refund must follow.
func (p *pacer) acquire(ctx context.Context, ticket uint64, stop <-chan struct{}, waiting func(pause time.Duration)) (probe bool, err error) {
	p.mu.Lock()
	now := time.Now()
	if len(p.queue) == 0 {
		if ok, probe, _ := p.budget.take(now); ok {
			p.mu.Unlock()
			return probe, nil
		}
	}
	w := &waiter{ticket: ticket, paused: make(chan time.Duration, 1), done: make(chan struct{})}
	w.deadline, _ = ctx.Deadline()
	if !w.leaves(now, p.budget.resume, false) {
		at := sort.Search(len(p.queue), func(i int) bool { return p.queue[i].ticket > ticket })
		p.queue = slices.Insert(p.queue, at, w)
		p.dispatch(now)
	}
	p.mu.Unlock()

	for err == nil {
		select {
		case <-w.done:
			return w.probe, w.err
		case pause := <-w.paused:
			waiting(pause)
		case <-stop:
			err = ErrStopped
		case <-ctx.Done():
			err = ctx.Err()
		}
	}
	p.mu.Lock()
	at := slices.Index(p.queue, w)
	if at >= 0 {
		p.queue = slices.Delete(p.queue, at, at+1)
	}
	p.mu.Unlock()
	if at < 0 && w.err == nil { // Its turn came at the same moment.
		p.refund(w.probe)
	}
	return false, err
}

// leaves tells w of a pause, and fails it if it cannot sit that out.
func (w *waiter) leaves(now, resume time.Time, giveUp bool) bool {
	pause := max(resume.Sub(now), 0)
	if giveUp || pause > maxWait || pause > 0 && !w.deadline.IsZero() && !resume.Before(w.deadline) {
		w.err = &QuotaError{Wait: pause}
		close(w.done)
		return true
	}
	select {
	case w.paused <- pause:
	default:
	}
	return false
}

// release ends an attempt. It returns an error once 429s have gone on too long.
func (p *pacer) release(probe bool, status int, h http.Header) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	now, resume, giveUp := time.Now(), p.budget.resume, false
	p.budget.finish(probe)
	if status == http.StatusTooManyRequests {
		giveUp = p.budget.refuse(now, probe, h)
	} else {
		p.budget.learn(now, probe, status, h)
	}
	if giveUp || p.budget.resume.After(later(resume, now)) {
		p.queue = slices.DeleteFunc(p.queue, func(w *waiter) bool { return w.leaves(now, p.budget.resume, giveUp) })
	}
	p.dispatch(now)
	if giveUp {
		return &QuotaError{Wait: p.budget.resume.Sub(now)}
	}
	return nil
}

// refund ends a turn that was not used. The estimate stays one too low, which
// the next probe corrects.
func (p *pacer) refund(probe bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.budget.finish(probe)
	p.dispatch(time.Now())
}

// dispatch lets waiters go while the budget allows. The caller holds mu.
func (p *pacer) dispatch(now time.Time) {
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	for len(p.queue) > 0 {
		ok, probe, wait := p.budget.take(now)
		if !ok {
			if wait > 0 {
				p.timer = time.AfterFunc(wait, func() {
					p.mu.Lock()
					defer p.mu.Unlock()
					p.dispatch(time.Now())
				})
			}
			return
		}
		p.queue[0].probe = probe
		close(p.queue[0].done)
		p.queue = p.queue[1:]
	}
}
