package transport

import (
	"math"
	"net/http"
	"time"
)

const (
	// window is the length of the service's quota window.
	window = time.Minute
	// patience is how long nothing but 429s is borne.
	patience = 15 * time.Minute
	// settle is how long a probe waits for requests in flight. It must not
	// overtake them, but one that hangs must not hold up the rest.
	settle = 5 * time.Second
	// courtesy is the gap left after the first request of a new window. Waits
	// are given in whole seconds, so other processes wake within about one, and
	// each gets a request in before any of them takes the lot.
	courtesy = 1250 * time.Millisecond
	// sharedInFlight caps the requests in flight once others prove to use the
	// token too, since each process would spend the same remainder at once.
	sharedInFlight = 16
)

// budget estimates the quota from replies, and is not safe for concurrent use.
//
// Replies come out of order, so an ordinary one can only lower the estimate.
// At zero a single request, the probe, goes ahead, and its reply sets it anew.
type budget struct {
	left     int // requests that may go without a probe
	inFlight int
	probing  bool
	lastSent time.Time
	resume   time.Time // nothing goes before this
	recheck  time.Time // if set, when a pause that is too long to believe ends early

	metered   bool // the service has reported its quota
	shared    bool // a request that the quota had room for was refused
	blind     int  // probes in a row that learned nothing
	newWindow bool // the next probe follows a long pause

	refusals     int // pauses in a row that a 429 caused
	refusedSince time.Time
}

// take claims a request. If it cannot, wait is the time until it might, or zero
// when only a reply can change that.
func (b *budget) take(now time.Time) (ok, probe bool, wait time.Duration) {
	if !b.recheck.IsZero() && !now.Before(b.recheck) {
		b.resume, b.recheck = b.recheck, time.Time{}
	}
	switch settled := b.lastSent.Add(settle); {
	case !b.recheck.IsZero():
		return false, false, b.recheck.Sub(now)
	case now.Before(b.resume):
		return false, false, b.resume.Sub(now)
	case b.probing, b.shared && b.inFlight >= sharedInFlight:
		return false, false, 0
	case b.left > 0:
		b.left--
	case b.inFlight > 0 && now.Before(settled):
		return false, false, settled.Sub(now)
	default:
		b.probing = true
	}
	b.inFlight++
	b.lastSent = now
	return true, b.probing, 0
}

func (b *budget) finish(probe bool) {
	b.inFlight--
	if probe {
		b.probing = false
	}
}

// learn takes in an attempt that did not get a 429. Status 0 means no reply.
func (b *budget) learn(now time.Time, probe bool, status int, h http.Header) {
	if status != 0 {
		b.refusals = 0
	}
	switch n, ok := remaining(h); {
	case ok:
		b.metered, b.blind = true, 0
		if left := max(0, n-b.inFlight); probe || left < b.left {
			b.left = left
		}
		if probe && b.newWindow {
			b.newWindow = false
			b.resume = later(b.resume, now.Add(courtesy))
		}
		if n == 0 {
			wait, _ := waitHint(h, now)
			b.pause(now, wait)
		}
	case !probe:
	case !b.metered && status/100 == 2: // A refusal may come from a gateway, which knows of no quota.
		b.left = math.MaxInt
	default:
		// Open up by degrees, or an outage would fail a long queue one timeout at a time.
		b.left = 1<<b.blind - 1
		b.blind = min(b.blind+1, 20)
	}
}

// refuse takes in a 429, and reports whether patience has run out.
func (b *budget) refuse(now time.Time, probe bool, h http.Header) bool {
	b.shared = b.shared || b.metered && !probe
	if b.refusals == 0 || now.Sub(b.resume) > window {
		b.refusals, b.refusedSince = 0, now
	}
	if b.refusals == 0 || !now.Before(b.resume) {
		b.refusals++
	}
	wait, ok := waitHint(h, now)
	if !ok {
		wait = window
	}
	// Short hints that keep proving wrong give way to a doubling floor.
	floor := min(time.Second<<min(max(b.refusals-5, 0), 6), window)
	b.left = 0
	b.pause(now, max(wait, floor))
	return now.Sub(b.refusedSince) >= patience
}

func (b *budget) pause(now time.Time, wait time.Duration) {
	b.resume = later(b.resume, now.Add(wait))
	if wait > maxWait {
		b.recheck = now.Add(maxWait)
	}
	b.newWindow = b.newWindow || wait > window/2
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
