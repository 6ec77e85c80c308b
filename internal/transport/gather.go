package transport

import (
	"context"
	"time"
)

// A sliding window that was spent evenly gives its quota back a request at a time. A call
// with many writes would then get a few out of each read before that went stale, and spend
// a tenth of the quota on reads. So it lets the quota gather before its next read. That
// costs time only once, as quota that is spent in a bunch comes back in one.

const (
	// gatherTime gives each read half a minute's quota, counting the time until it is stale.
	gatherTime = 20 * time.Second
	// maxTricklePause is the longest pause that suggests such a window.
	maxTricklePause = 2 * time.Second
	// maxTrickleReply tells a wait for quota from one for slow replies, which gathering would not help.
	maxTrickleReply = time.Second
)

// noteStale is for a write that has waited in the queue until its read was too old.
func (p *pacer) noteStale(w *waiter) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if w.place.writesPerRead <= 1 {
		return // An edit's one write fits any read.
	}
	if p.budget.tokenIsShared || p.anotherCallWaits(w) {
		return // Others would take what gathers.
	}
	now := time.Now()
	isPauseShort := p.budget.pauseLeft(now) <= maxTricklePause
	areRepliesFast := p.budget.replyTimes.all <= maxTrickleReply
	if isPauseShort && areRepliesFast {
		w.place.gatherUntil = now.Add(gatherTime)
	}
}

// letQuotaGather returns early if the call has no time for it, or has ended.
func (p *pacer) letQuotaGather(ctx context.Context, held *place) {
	p.mu.Lock()
	wait := time.Until(held.gatherUntil)
	p.mu.Unlock()
	if wait > 0 {
		_ = sleep(ctx, wait, nil)
	}
}
