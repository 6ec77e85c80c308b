package guard

import (
	"context"
	"slices"

	"github.com/document360/document360/internal/transport"
)

// turn is one call's place in the queue. The guard's mutex covers its fields.
type turn struct {
	fact    Fact
	plain   bool // a write that rests on no read
	hasRead bool
	sending bool
	left    chan struct{} // made by the first call that waits for this one
}

// wait puts t in the queue unless it is there, and returns once no clashing call
// is ahead of it or sending. Neither kind waits for t, so there is no cycle.
// With a read, it fails if a write has outdated that. With send, t is then
// sending until it leaves.
func (g *Guard) wait(ctx context.Context, stop <-chan struct{}, t *turn, fact Fact, read *Read, send bool) error {
	g.mu.Lock()
	t.fact, t.hasRead = fact, read != nil
	if !slices.Contains(g.queue, t) {
		g.queue = append(g.queue, t)
	}
	for other := g.blocker(t); other != nil; other = g.blocker(t) {
		if other.left == nil {
			other.left = make(chan struct{})
		}
		left := other.left
		g.mu.Unlock()
		select {
		case <-left:
		case <-stop:
			return transport.ErrStopped
		case <-ctx.Done():
			return ctx.Err()
		}
		g.mu.Lock()
	}
	defer g.mu.Unlock()
	if read != nil && (read.Torn || g.journal.since(read.Mark, read.Saw.clashes)) {
		return ErrOutdated
	}
	t.sending = send
	return nil
}

// blocker returns the last call that t must wait for. A plain write can be
// undone only by a call that holds a read, so it waits for no other.
func (g *Guard) blocker(t *turn) *turn {
	ahead := false
	for _, other := range slices.Backward(g.queue) {
		if other == t {
			ahead = true
		} else if (ahead || other.sending) && (!t.plain || other.hasRead) && t.fact.clashes(&other.fact) {
			return other
		}
	}
	return nil
}

// leave takes t out of the queue, if it is there. A write enters the journal
// whatever its outcome, since a failed one may have run.
func (g *Guard) leave(t *turn) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if at := slices.Index(g.queue, t); at >= 0 {
		g.queue = slices.Delete(g.queue, at, at+1)
	}
	if t.sending {
		g.journal.add(t.fact)
	}
	if t.left != nil {
		close(t.left)
	}
	t.sending, t.left = false, nil
}
