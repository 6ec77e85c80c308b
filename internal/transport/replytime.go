package transport

import "time"

// replyTimeSlack is what a reply may count for beyond twice the average. It lets
// the average grow from zero, where it starts.
const replyTimeSlack = 100 * time.Millisecond

// learnReplyTime weights the newest reply by a quarter. It caps a slow one, which
// would otherwise make every waiting call seem too late. The cap rests on the average
// from when the request was sent, so that the replies of one stall cannot compound.
func (b *budget) learnReplyTime(now time.Time, p permit) {
	longest := 2*p.replyTime + replyTimeSlack
	took := min(now.Sub(p.sentAt), longest)
	b.replyTime += (took - b.replyTime) / 4
}
