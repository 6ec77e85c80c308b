package document360

import (
	"context"
	"errors"

	"github.com/document360/document360/internal/state"
)

// Member calls that wait for one group share their requests. The oldest has the
// group's turn, and works in rounds until it has a result of its own. The oldest
// call that is left then takes over.
//
// A round takes a batch of the waiting calls, reads the group, and makes one write
// for them all. It gives a call its result through finish. A call that gets none
// stays in the queue for a later round.
//
// The service does not say whose change it refuses, so a refused batch is halved.
// The halving has no loop of its own: splitInHalves marks where each half ends, and
// the next round's batch stops at the first mark. A half that is refused is halved
// in turn, until the call at fault is alone.

// memberRun is the work of the member call that has a group's turn.
type memberRun struct {
	editRun
	own *memberCall
}

// serve returns the own call's result.
func (r *memberRun) serve(ctx context.Context) error {
	for {
		if isFinished, err := r.client.memberQueue.result(r.own); isFinished {
			return err
		}
		r.runRound(ctx)
	}
}

// runRound reads the group once and writes it at most once.
func (r *memberRun) runRound(ctx context.Context) {
	// A call that comes after this must not be answered from an older read.
	batch := r.client.memberQueue.nextBatch(&r.client.guard, r.own.groupID)
	group, err := r.readGroup(ctx, r.own.groupID)
	if err != nil {
		r.fail(ctx, batch, err)
		return
	}

	draft := newMemberDraft(group)
	included := r.fillDraft(draft, batch)
	next := draft.update()
	if state.SameGroup(group.asUpdate(), next) {
		r.finish(nil, included...)
		return
	}
	r.takeOutcome(ctx, included, r.writeGroup(ctx, group, next))
}

// fillDraft goes through the calls in order. It answers those that need no write,
// and returns those that the draft includes.
func (r *memberRun) fillDraft(draft *memberDraft, batch []*memberCall) []*memberCall {
	var included []*memberCall
	for _, call := range batch {
		if draft.mustPostpone(call) {
			draft.postpone(call)
			continue
		}
		err := draft.check(call)
		if err != nil || !draft.needsWrite(call) {
			r.finish(err, call)
			continue
		}
		if r.client.memberQueue.include(call) {
			draft.apply(call)
			included = append(included, call)
		}
	}
	return included
}

func (r *memberRun) takeOutcome(ctx context.Context, included []*memberCall, write groupWrite) {
	if write.err == nil {
		r.finish(nil, included...)
		return
	}
	if !errors.Is(write.err, ErrOutcomeUnknown) {
		r.client.memberQueue.noteUnwritten(included)
	}
	switch {
	case len(included) > 1 && isRefusal(write.err):
		r.splitInHalves(included)
	case write.needsRead():
		r.readAgainFor(included, write)
	default:
		r.fail(ctx, included, write.err)
	}
}

// splitInHalves gives each half of the calls a round of its own.
func (r *memberRun) splitInHalves(calls []*memberCall) {
	lastOfFirstHalf := calls[len(calls)/2-1]
	lastOfFirstHalf.endsBatch = true
	last := calls[len(calls)-1]
	last.endsBatch = true
	r.wastedReads = wastedReads{}
}

// readAgainFor leaves the calls waiting for the next read, unless too many were in vain.
func (r *memberRun) readAgainFor(calls []*memberCall, write groupWrite) {
	if len(calls) == 1 {
		// In the next round, memberDraft.check compares this write with the new read. If
		// the service refused an ID, the call then fails, unless a member has left since.
		calls[0].soleWrite = write
		// nextBatch no longer stops at this call, so the calls behind it share that read.
		calls[0].endsBatch = false
	}
	if err := r.wastedReads.add(write.err); err != nil {
		r.finish(err, calls...)
	}
}

// fail gives the calls the error. If that is due to the own call's context, the own
// call gets it alone, and the others wait for the next to take over.
func (r *memberRun) fail(ctx context.Context, calls []*memberCall, err error) {
	if isDueToContext(ctx, err) {
		r.finish(err, r.own)
		return
	}
	r.finish(err, calls...)
}

func (r *memberRun) finish(err error, calls ...*memberCall) {
	for _, call := range calls {
		_ = r.client.memberQueue.finish(call, err)
		if call != r.own {
			call.turn.Leave() // At once, or it would seem to stand between the calls that are left.
		}
	}
}

// isDueToContext reports whether a caller with more time might have fared better.
func isDueToContext(ctx context.Context, err error) bool {
	if ctx.Err() != nil {
		return true
	}
	if _, hasDeadline := ctx.Deadline(); !hasDeadline {
		return false
	}
	_, isRateLimited := errors.AsType[*RateLimitError](err)
	return isRateLimited || errors.Is(err, context.DeadlineExceeded)
}
