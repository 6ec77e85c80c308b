package transport

import "context"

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
