// Package guard keeps one client from undoing its own writes. The service has no
// conditional write, so the guard holds every call to two rules:
//
//  1. Calls whose claims clash take turns, oldest first.
//  2. A write that rests on a read is sent only if nothing that it needs has
//     changed since.
//
// A call joins the queue with a [Claim], and gets a [Turn] to wait with.
package guard

import (
	"slices"
	"sync"
	"time"
)

// Guard belongs to one client. It is safe for concurrent use, and the zero value is ready.
type Guard struct {
	mu      sync.Mutex
	queue   []*Turn // the calls under way, oldest first
	history history
}

// Join puts a call at the back of the queue. The call must end with [Turn.Leave].
// Closing stop, which may be nil, ends its waits with transport.ErrStopped.
func (g *Guard) Join(claim Claim, stop <-chan struct{}) *Turn {
	g.mu.Lock()
	defer g.mu.Unlock()
	t := &Turn{guard: g, claim: claim, stop: stop}
	g.queue = append(g.queue, t)
	return t
}

// Mark returns the present moment. Take it just before a read is sent.
func (g *Guard) Mark() Mark {
	g.mu.Lock()
	defer g.mu.Unlock()
	return Mark{history: &g.history, tick: g.history.tick, time: time.Now()}
}

// ChangedSince reports whether a write that finished after the mark may have
// changed something that the claim needs.
func (g *Guard) ChangedSince(m Mark, claim Claim) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.history.changedSince(m, claim.needs)
}

// LastChange returns the tick of the last write to [ReaderList], [GroupList] or
// [MemberLists]. If two calls return one number, no such write ran between them.
func (g *Guard) LastChange(list Key) uint64 {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, t := range g.queue {
		if t.writing.has(list) {
			return g.history.nextTick() // It could take effect at any moment.
		}
	}
	return g.history.lastWrites[list].tick
}

// The methods below need mu to be held.

// blocker returns a call that t must wait for: one that clashes with it, and is
// ahead of it or writing. Neither kind waits for t, so no two wait for each other.
// It picks the last, so that a call which leaves wakes few others.
func (g *Guard) blocker(t *Turn) *Turn {
	isAhead := false
	for _, other := range slices.Backward(g.queue) {
		if other == t {
			isAhead = true
			continue
		}
		if (isAhead || other.writing != nil) && t.claim.clashes(other.claim) {
			return other
		}
	}
	return nil
}

func (g *Guard) remove(t *Turn) {
	if at := slices.Index(g.queue, t); at >= 0 {
		g.queue = slices.Delete(g.queue, at, at+1)
	}
	t.wakeWaiters()
}
