package transport

import "time"

// A read is wasted unless its write follows soon, so the budget keeps quota back for that
// write. Otherwise a burst of edits would spend each window on reads, and other calls could
// take the rest of a window between an edit's read and its write, every time.
//
// Kept quota holds back only younger calls, so the oldest can always go on.

const (
	// keptSlack is for the further pages of a read, before any is known to be needed.
	keptSlack = 2
	// keptFor is how long quota stays kept for a call with no request in flight. It is ample
	// to decode a reply, and short because the call may be waiting for one that is held back.
	keptFor = 2 * time.Second
)

// keptQuota is what is kept for each call that has read and is yet to write.
type keptQuota map[*place]*reservation

type reservation struct {
	writes    int // that are yet to be sent
	reads     int // since the last write; if they go stale, as many are needed again
	inFlight  int
	idleSince time.Time
}

func (r *reservation) requests() int { return r.writes + r.reads + keptSlack }

// take notes a request of any call. It returns the reservation that counts it, or nil.
func (k keptQuota) take(want demand) *reservation {
	r := k[want.place]
	if r == nil && !want.isEditRead {
		return nil
	}
	if r == nil {
		r = &reservation{}
		k[want.place] = r
	}
	r.inFlight++
	if want.isEditRead {
		r.reads++
		r.writes = want.place.writesPerRead
		return r
	}
	r.reads = 0
	r.writes--
	if r.writes == 0 {
		delete(k, want.place)
	}
	return r
}

func (r *reservation) finish(now time.Time) {
	r.inFlight--
	r.idleSince = now
}

// holdsBack reports whether all the requests that are left are kept for calls older than
// want's. If so, wait is the time until it is worth asking again.
func (k keptQuota) holdsBack(now time.Time, want demand, left int) (held bool, wait time.Duration) {
	kept := 0
	wait = keptFor
	for holder, r := range k {
		if holder == want.place || holder.ticket.Load() > want.ticket {
			continue
		}
		if r.inFlight == 0 {
			timeLeft := r.idleSince.Add(keptFor).Sub(now)
			if timeLeft <= 0 {
				delete(k, holder)
				continue
			}
			wait = min(wait, timeLeft)
		}
		kept += r.requests()
	}
	return kept > 0 && kept >= left, wait
}
