package transport

import (
	"context"
	"sync/atomic"
	"time"
)

// place is a position in the queue for quota that several requests share.
type place struct {
	ticket         atomic.Uint64
	writesPerRead  int       // how many writes may follow a read
	since          time.Time // when the call began
	mayHaveWritten atomic.Bool
	gatherUntil    time.Time // no read before this; the pacer's mutex covers it
}

// placeKey is the context key for a place in one pacer's queue.
type placeKey struct{ *pacer }

// HoldPlace returns a context whose requests all keep the place in the queue that
// they have now. Without it, a long queue would age a read before its write.
func (t *Transport) HoldPlace(ctx context.Context) context.Context {
	return context.WithValue(ctx, placeKey{&t.pacer}, t.placeOf(ctx))
}

// HoldPlaceForWrites is HoldPlace for a call that reads, and then makes up to this many
// writes. The pacer keeps quota back for them, until the call ends with leave.
func (t *Transport) HoldPlaceForWrites(ctx context.Context, writes int) (_ context.Context, leave func()) {
	held := t.newPlace()
	held.writesPerRead = writes
	return context.WithValue(ctx, placeKey{&t.pacer}, held), func() { t.pacer.leave(held) }
}

// MoveToBack gives up the place that ctx holds, for the requests yet to start.
func (t *Transport) MoveToBack(ctx context.Context) {
	t.placeOf(ctx).ticket.Store(t.pacer.tickets.Add(1))
}

// newDemand describes the next request of the call that ctx belongs to.
func (t *Transport) newDemand(ctx context.Context, isRead bool) demand {
	held := t.placeOf(ctx)
	deadline, _ := ctx.Deadline()
	return demand{ticket: held.ticket.Load(), isWrite: !isRead, isEditRead: held.writesPerRead > 0 && isRead, deadline: deadline, place: held}
}

// placeOf returns the place that ctx holds, or else a new one at the back.
func (t *Transport) placeOf(ctx context.Context) *place {
	if held, ok := ctx.Value(placeKey{&t.pacer}).(*place); ok {
		return held
	}
	return t.newPlace()
}

func (t *Transport) newPlace() *place {
	back := &place{since: time.Now()}
	back.ticket.Store(t.pacer.tickets.Add(1))
	return back
}
