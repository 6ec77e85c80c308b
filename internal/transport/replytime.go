package transport

import "time"

// replyTimeSlack is what a reply may count for beyond twice the average. It lets
// the average grow from zero, where it starts.
const replyTimeSlack = 100 * time.Millisecond

// replyTimes holds the moving averages by which a call is judged too late.
type replyTimes struct {
	all time.Duration
	// writes is kept apart too. Among fast reads, each slow write would be capped
	// as if it were a hiccup, and never be learned.
	writes time.Duration
}

// learn takes in a request that has ended, with a reply or without.
func (r *replyTimes) learn(now time.Time, p permit, isAnswered bool) {
	if !isAnswered && !p.isPastHalfTime {
		// It was not lost by being sent late. Counting it would let an outage, or
		// callers who give up early, drive the averages up.
		return
	}
	took := now.Sub(p.sentAt)
	r.all = nextAverage(r.all, p.replyTimes.all, took, isAnswered)
	if p.isWrite {
		r.writes = nextAverage(r.writes, p.replyTimes.writes, took, isAnswered)
	}
}

// nextAverage weights the newest request by a quarter. It caps a slow one, which would
// otherwise make every waiting call seem too late. The cap rests on the average from
// when the request was sent, so that the replies of one stall cannot compound.
func nextAverage(average, averageWhenSent, took time.Duration, isAnswered bool) time.Duration {
	if !isAnswered && took <= average {
		return average // The reply was not yet due.
	}
	sample := min(took, 2*averageWhenSent+replyTimeSlack)
	if !isAnswered {
		// Its time is only a lower bound. Unless it raises the average quickly, the
		// next requests are sent with too little time as well.
		sample *= 2
	}
	return average + (sample-average)/4
}
