// Package guard keeps one client from undoing its own writes. The service has no
// conditional write, so the guard holds every call to two rules:
//
//  1. Calls whose claims clash take turns, oldest first.
//  2. A write that rests on a read is sent only if nothing that it needs has
//     changed since, and the call has not waited long.
//
// A call joins the queue with a [Claim], and gets a [Turn] to wait with.
package guard

import (
	"context"
	"slices"
	"sync"
	"time"
)

// Guard belongs to one client. It is safe for concurrent use, and the zero value is ready.
type Guard struct {
	// IsTooLate, if set, says whether a call that had to wait for its turn has too
	// little time left to use it. If so, it gives way to a call that waits behind it.
	IsTooLate func(ctx context.Context, isRead bool) bool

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

// StartWrite joins the queue and waits, for a write that rests on no read. Unless
// it fails, the write lasts until [Turn.Leave].
func (g *Guard) StartWrite(ctx context.Context, claim Claim) (*Turn, error) {
	t := g.Join(claim, nil)
	if err := t.waitFor(ctx, step{claim: claim, isWrite: true}); err != nil {
		t.Leave()
		return nil, err
	}
	return t, nil
}

// Mark returns the present moment. Take it just before a read is sent.
func (g *Guard) Mark() Mark {
	g.mu.Lock()
	defer g.mu.Unlock()
	return Mark{history: &g.history, tick: g.history.tick, sentAt: time.Now()}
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

// CountTogether returns how many of the turns the first one may serve now, itself
// included. They must be in the queue's order. The count stops at a turn that
// would overtake some other call which needs what that turn changes.
func (g *Guard) CountTogether(turns []*Turn) int {
	g.mu.Lock()
	defer g.mu.Unlock()
	neededByOthers := map[Key]bool{}
	isNeededByOthers := func(key Key) bool { return neededByOthers[key] }
	count := 0
	for _, t := range g.queue {
		if count == len(turns) {
			break
		}
		if t != turns[count] {
			for _, key := range t.claim.needs {
				neededByOthers[key] = true
			}
			continue
		}
		if count > 0 && slices.ContainsFunc(t.claim.changes, isNeededByOthers) {
			break
		}
		count++
	}
	return count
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

// holdsUpAnother reports whether a call behind t clashes with it.
func (g *Guard) holdsUpAnother(t *Turn) bool {
	behind := g.queue[slices.Index(g.queue, t)+1:]
	return slices.ContainsFunc(behind, func(other *Turn) bool { return t.claim.clashes(other.claim) })
}

func (g *Guard) remove(t *Turn) {
	if at := slices.Index(g.queue, t); at >= 0 {
		g.queue = slices.Delete(g.queue, at, at+1)
	}
	t.wakeWaiters()
}
