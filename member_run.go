package document360

import (
	"context"
	"errors"

	"github.com/document360/document360/internal/state"
)

// memberRun is the work of the member call that has a group's turn. It reads and
// writes for the calls that wait behind it too, until it has a result of its own.
// The oldest call that is left then takes over.
type memberRun struct {
	editRun
	own *memberCall
}

// serve returns an error only if it is the own call's alone.
func (r *memberRun) serve(ctx context.Context) error {
	for !r.client.memberQueue.isFinished(r.own) {
		if err := r.serveBatch(ctx); err != nil {
			return err
		}
	}
	return nil
}

// serveBatch reads the group once and writes it at most once.
func (r *memberRun) serveBatch(ctx context.Context) error {
	// A call that comes after this must not be answered from an older read.
	batch := r.client.memberQueue.nextBatch(&r.client.guard, r.own.groupID)
	group, err := r.readGroup(ctx, r.own.groupID)
	if err != nil {
		return r.fail(ctx, batch, err)
	}

	draft := newMemberDraft(group)
	included := r.fillDraft(draft, batch)
	next := draft.update()
	if state.SameGroup(group.asUpdate(), next) {
		r.finish(nil, included...)
		return nil
	}
	return r.takeOutcome(ctx, included, r.writeGroup(ctx, group, next))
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

func (r *memberRun) takeOutcome(ctx context.Context, included []*memberCall, write groupWrite) error {
	if write.err == nil {
		r.finish(nil, included...)
		return nil
	}
	if !errors.Is(write.err, ErrOutcomeUnknown) {
		r.client.memberQueue.noteUnwritten(included)
	}
	if len(included) > 1 && isRefusal(write.err) {
		r.splitInHalves(included)
		return nil
	}
	if write.needsRead() {
		r.readAgainFor(included, write)
		return nil
	}
	return r.fail(ctx, included, write.err)
}

// splitInHalves gives each half of the calls a write of its own, since the service
// does not say whose change it refuses.
func (r *memberRun) splitInHalves(calls []*memberCall) {
	lastOfFirstHalf := calls[len(calls)/2-1]
	lastOfFirstHalf.endsBatch = true
	last := calls[len(calls)-1]
	last.endsBatch = true
	r.wastedReads = 0
}

// readAgainFor leaves the calls waiting for the next read, unless too many were in vain.
func (r *memberRun) readAgainFor(calls []*memberCall, write groupWrite) {
	if len(calls) == 1 {
		// That read decides about a refusal, and may serve later calls too.
		calls[0].soleWrite = write
		calls[0].endsBatch = false
	}
	if err := r.wastedReads.add(write.err); err != nil {
		r.finish(err, calls...)
	}
}

// fail gives the calls the error, unless it is due to the own call's context.
func (r *memberRun) fail(ctx context.Context, calls []*memberCall, err error) error {
	if isDueToContext(ctx, err) {
		return err
	}
	r.finish(err, calls...)
	return nil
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
