package document360

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/state"
	"github.com/document360/document360/internal/transport"
)

// memberCall is one call of AddGroupMembers or RemoveGroupMembers.
type memberCall struct {
	groupID string
	readers []api.Reader
	isAdd   bool
	turn    *guard.Turn
	endWait func() // ends its wait for the turn, once another call has done the work

	// Only the call that has the group's turn touches these.
	endsBatch bool       // no later call may share its next write
	soleWrite groupWrite // the last write that held this call alone, and needs a new read

	// The queue's mutex covers these.
	unclearWrites int // writes of its change that are under way, or got no clear answer
	isFinished    bool
	err           error
}

func (c *memberCall) readerIDs() []string {
	ids := make([]string, len(c.readers))
	for i, r := range c.readers {
		ids[i] = r.ReaderID
	}
	return ids
}

// memberQueue lists the member calls that have no result yet, so that whichever
// gets a group's turn can make one write for them all. The zero value is ready.
type memberQueue struct {
	mu      sync.Mutex
	waiting map[string][]*memberCall // by group, oldest first
}

// join gives the call its turn too, so that both queues have the same order.
func (q *memberQueue) join(g *guard.Guard, call *memberCall) {
	claim := guard.BeforeGroupRead(call.groupID, call.readerIDs()...)
	q.mu.Lock()
	defer q.mu.Unlock()
	call.turn = g.Join(claim, nil)
	if q.waiting == nil {
		q.waiting = map[string][]*memberCall{}
	}
	key := state.Key(call.groupID)
	q.waiting[key] = append(q.waiting[key], call)
}

// nextBatch returns the oldest calls for a group that may share a write.
func (q *memberQueue) nextBatch(g *guard.Guard, groupID string) []*memberCall {
	q.mu.Lock()
	defer q.mu.Unlock()
	calls := q.waiting[state.Key(groupID)]
	var turns []*guard.Turn
	for _, call := range calls {
		turns = append(turns, call.turn)
		if call.endsBatch {
			break
		}
	}
	return slices.Clone(calls[:g.CountTogether(turns)])
}

// include notes that the call's change is about to be written. It reports false
// if the caller has given up, having been told that it was not.
func (q *memberQueue) include(call *memberCall) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	if call.isFinished {
		return false
	}
	call.unclearWrites++
	return true
}

// noteUnwritten undoes include, once the write is known not to have run.
func (q *memberQueue) noteUnwritten(calls []*memberCall) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, call := range calls {
		call.unclearWrites--
	}
}

// finish gives the call a result unless it has one, and returns the one that stands.
func (q *memberQueue) finish(call *memberCall, err error) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	if call.isFinished {
		return call.err
	}
	if call.unclearWrites > 0 && errors.Is(err, transport.ErrTooLate) {
		err = context.DeadlineExceeded // Another call may have written its change.
	}
	call.isFinished = true
	call.err = markOutcomeUnknown(err, call.unclearWrites > 0)
	call.endWait()

	key := state.Key(call.groupID)
	at := slices.Index(q.waiting[key], call)
	q.waiting[key] = slices.Delete(q.waiting[key], at, at+1)
	if len(q.waiting[key]) == 0 {
		delete(q.waiting, key)
	}
	return call.err
}

func (q *memberQueue) result(call *memberCall) (isFinished bool, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	return call.isFinished, call.err
}
