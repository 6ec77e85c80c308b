package transport

import (
	"math"
	"net/http"
	"time"
)

// The budget estimates the quota from replies, and says when a request may go. For
// each request the pacer calls canSend, take and finish, and then learn or learnFrom429.
//
//  1. The budget counts down the requests that are left. Replies come out of order,
//     so an ordinary one can only lower that estimate.
//  2. At zero, which is also how it starts, one request goes ahead as the probe. The
//     others wait up to maxReplyWait for its reply, which sets the estimate anew.
//  3. A 429 sets the estimate to zero and starts a pause, in which nothing goes. A
//     probe follows it.
//
// The rest serves rarer cases, and each has a group of fields to itself: a token that
// other processes share, and 429s that do not stop.

const (
	// window is the length of the service's quota window.
	window = time.Minute
	// maxThrottledTime is how long the client goes on with nothing but 429s.
	maxThrottledTime = 15 * time.Minute
	// maxReplyWait is how long a request waits for the replies to others. A probe
	// must not overtake them, but one that hangs must not hold up the rest.
	maxReplyWait = 5 * time.Second
	// newWindowGap is the pause after the first request of a new window. Waits
	// are given in whole seconds, so other processes wake within about one, and
	// each gets a request in before any of them takes the lot.
	newWindowGap = 1250 * time.Millisecond
	// maxSharedInFlight caps the requests in flight once others prove to use the
	// token too, since each process would spend the same remainder at once.
	maxSharedInFlight = 16
)

// permit is the budget's leave to send one request.
type permit struct {
	isProbe bool
	editor  *place       // its call, if it is a read that a write may follow
	kept    *reservation // nil unless quota is kept for its call
	sentAt  time.Time

	// What the reply times learn from.
	isWrite        bool
	isPastHalfTime bool       // its call had less time left than it had spent
	replyTimes     replyTimes // as they stood when it was sent
}

// budget is not safe for concurrent use. The pacer's mutex covers it.
type budget struct {
	// The estimate.
	left              int       // requests that may go without a probe
	quotaReported     bool      // some reply has said how many are left
	lastFinishedProbe time.Time // when that probe was sent
	failedProbes      int       // probes in a row that learned nothing

	// The requests under way.
	inFlight   int
	kept       keptQuota
	lastSent   time.Time
	replyTimes replyTimes

	// The pause.
	resumeAt   time.Time // nothing goes before this
	cutPauseAt time.Time // if set, when a pause that is too long to believe ends early

	// Other processes with the same token.
	tokenIsShared bool // a request that the quota had room for was refused
	isNewWindow   bool // the next probe follows a long pause
	// skipsGap is the edit whose read was that probe. Its write must not wait for the gap to
	// end, or a busy process could leave it nothing but that one read in every window.
	skipsGap *place

	// A run of 429s.
	throttledPauses int // pauses in a row that a 429 caused
	throttledSince  time.Time
}

// canSend reports whether a request may go. If not, wait is the time until it
// might, or zero when only a reply can change that.
func (b *budget) canSend(now time.Time, want demand) (ok bool, wait time.Duration) {
	if pause := b.pauseLeft(now); pause > 0 && want.place != b.skipsGap {
		return false, pause
	}
	if b.tokenIsShared && b.inFlight >= maxSharedInFlight {
		return false, 0
	}
	replyWait := b.lastSent.Add(maxReplyWait).Sub(now)
	if replyWait <= 0 {
		return true, 0
	}
	if b.left == 0 && b.inFlight > 0 {
		return false, replyWait // It would be the probe, which must not overtake others.
	}
	if b.failedProbes > 0 || !b.quotaReported {
		return true, 0 // In an outage, or with no quota, left is no measure of it.
	}
	isHeldBack, keptWait := b.kept.holdsBack(now, want, b.left)
	return !isHeldBack, min(keptWait, replyWait)
}

func (b *budget) pauseLeft(now time.Time) time.Duration {
	if b.cutPauseAt.IsZero() {
		return b.resumeAt.Sub(now)
	}
	return b.cutPauseAt.Sub(now)
}

// endOverlongPause ends a pause whose time to be cut short has come.
func (b *budget) endOverlongPause(now time.Time) {
	if b.cutPauseAt.IsZero() || now.Before(b.cutPauseAt) {
		return
	}
	b.resumeAt = b.cutPauseAt
	b.cutPauseAt = time.Time{}
}

// take counts a request that canSend has allowed.
func (b *budget) take(now time.Time, want demand) permit {
	p := permit{
		isProbe:        b.left == 0,
		kept:           b.kept.take(want),
		sentAt:         now,
		isWrite:        want.isWrite,
		isPastHalfTime: want.isPastHalfTime(now),
		replyTimes:     b.replyTimes,
	}
	b.lastSent = now
	b.inFlight++
	if want.isEditRead {
		p.editor = want.place
	}
	if want.isWrite && want.place == b.skipsGap {
		b.skipsGap = nil
	}
	if !p.isProbe {
		b.left--
	}
	return p
}

// finish counts a request as no longer in flight.
func (b *budget) finish(now time.Time, p permit) {
	b.inFlight--
	if p.kept != nil {
		p.kept.finish(now)
	}
}

// learn takes in an attempt that did not get a 429. Status 0 means no reply.
func (b *budget) learn(now time.Time, p permit, status int, h http.Header) {
	isAnswered := status != 0
	if isAnswered {
		b.throttledPauses = 0
	}
	b.replyTimes.learn(now, p, isAnswered)
	if p.sentAt.Before(b.lastFinishedProbe) {
		p.isProbe = false // If it was one, a later probe has overtaken it.
	}
	if p.isProbe {
		b.lastFinishedProbe = p.sentAt
	}
	if n, ok := remaining(h); ok {
		b.learnRemaining(now, p, n, h)
		return
	}
	if !p.isProbe {
		return
	}
	// Only a success shows that there is no quota. A refusal may come from a
	// gateway, which knows of none.
	if !b.quotaReported && status/100 == 2 {
		b.left = math.MaxInt
		return
	}
	// Open up by degrees, or an outage would fail a long queue one timeout at a time.
	b.left = 1<<b.failedProbes - 1
	b.failedProbes = min(b.failedProbes+1, 20)
}

func (b *budget) learnRemaining(now time.Time, p permit, remaining int, h http.Header) {
	b.quotaReported = true
	b.failedProbes = 0
	left := max(0, remaining-b.inFlight)
	if p.isProbe || left < b.left {
		b.left = left
	}
	if p.isProbe && b.isNewWindow {
		b.isNewWindow = false
		b.pause(now, newWindowGap)
		b.skipsGap = p.editor
	}
	if remaining == 0 {
		wait, _ := waitHint(h, now)
		b.pause(now, wait)
	}
}

// learnFrom429 starts a pause, and reports whether 429s have gone on too long.
func (b *budget) learnFrom429(now time.Time, p permit, h http.Header) (giveUp bool) {
	if b.quotaReported && !p.isProbe {
		b.tokenIsShared = true
	}
	b.countThrottledPause(now)

	wait, ok := waitHint(h, now)
	if !ok {
		wait = window
	}
	b.left = 0
	b.pause(now, max(wait, b.shortestPause()))
	return now.Sub(b.throttledSince) >= maxThrottledTime
}

// countThrottledPause counts the 429s that arrive during one pause as one.
func (b *budget) countThrottledPause(now time.Time) {
	wasIdle := now.Sub(b.resumeAt) > window
	if b.throttledPauses == 0 || wasIdle {
		b.throttledPauses = 1
		b.throttledSince = now
		return
	}
	if !now.Before(b.resumeAt) {
		b.throttledPauses++
	}
}

// shortestPause is a second. After five pauses in a row the service's hints have
// proved wrong, so it then doubles with each, up to a window.
func (b *budget) shortestPause() time.Duration {
	doublings := max(b.throttledPauses-5, 0)
	if doublings >= 6 {
		return window
	}
	return time.Second << doublings
}

func (b *budget) pause(now time.Time, wait time.Duration) {
	b.skipsGap = nil
	if end := now.Add(wait); end.After(b.resumeAt) {
		b.resumeAt = end
	}
	if wait > maxWait {
		b.cutPauseAt = now.Add(maxWait)
	}
	if wait > window/2 {
		b.isNewWindow = true
	}
}
