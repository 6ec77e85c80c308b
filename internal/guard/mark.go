package guard

import (
	"sync/atomic"
	"time"
)

// A write undoes whatever other clients have changed since the read that it rests on, so
// that read must be fresh. But a limit on its age alone would fail every edit whose own
// pages or edit function are slow, however often it read again. So there are two limits.
const (
	// maxWait is how long a call may wait after the reply to a read. All time counts,
	// except what its [ReadClock] excuses.
	maxWait = 10 * time.Second
	// maxReadAge bounds the excused time too. So it is also how long the guard must
	// remember a write.
	maxReadAge = 5 * time.Minute
	// timeToArrive is the part of maxReadAge that is left for the write itself.
	timeToArrive = 30 * time.Second
)

// ReadClock adds up the time that one read has spent on its own pages and in the user's
// edit function. It is safe for concurrent use, and the zero value is ready.
type ReadClock struct{ excusedNanos atomic.Int64 }

func (c *ReadClock) excuseSince(start time.Time) { c.excusedNanos.Add(int64(time.Since(start))) }

func (c *ReadClock) excused() time.Duration { return time.Duration(c.excusedNanos.Load()) }

// Mark says when one page of a read was sent and answered.
type Mark struct {
	history *history
	tick    uint64
	sentAt  time.Time

	clock         *ReadClock
	answeredAt    time.Time
	excusedBefore time.Duration // what the clock showed then
}

// Answered returns the mark of a request whose reply has just come.
func (m Mark) Answered(clock *ReadClock) Mark {
	clock.excuseSince(m.sentAt)
	m.clock = clock
	m.answeredAt = time.Now()
	m.excusedBefore = clock.excused()
	return m
}

// Excuse runs the user's edit function, whose time is no wait for any page of the read.
// With the zero Mark it only runs it.
func (m Mark) Excuse(edit func() error) error {
	if m.clock != nil {
		defer m.clock.excuseSince(time.Now())
	}
	return edit()
}

// SendBy returns the moment from which no write may rest on the read.
func (m Mark) SendBy() time.Time {
	excusedSince := m.clock.excused() - m.excusedBefore
	// Round drops the monotonic clock, which stands still while a machine sleeps.
	waitedTooLong := m.answeredAt.Round(0).Add(maxWait + excusedSince)
	tooOld := m.sentAt.Round(0).Add(maxReadAge - timeToArrive)
	if tooOld.Before(waitedTooLong) {
		return tooOld
	}
	return waitedTooLong
}

// IsStale reports whether SendBy has come.
func (m Mark) IsStale() bool { return !time.Now().Before(m.SendBy()) }
