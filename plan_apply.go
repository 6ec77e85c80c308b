package document360

import (
	"context"
	"errors"
	"iter"
	"sync/atomic"

	"github.com/document360/document360/internal/batch"
	"github.com/document360/document360/internal/state"
	"github.com/document360/document360/internal/transport"
)

// Apply writes a plan as the caller ranges over it, and yields each reader's
// outcome as it comes. One reader's failure does not stop the rest. A rejected
// token (401 or 403), a cancelled context or a failed listing does, and is the
// last thing yielded, with a zero Change if no reader is concerned. Before it
// comes every write that may have run. After any stop, plan again to get what is left.
//
// Unless it has stopped, Apply then yields each of [Plan.Refused] as an error. So a loop
// that returns at its first error does not let a refusal hold up the writes.
//
// No write rests on a read after a wait of 10 seconds, as for a review, for quota or for
// earlier writes, nor after this client has changed that reader. Apply then reads the
// reader's page again, and yields [ErrConflict] if the reader has changed or is gone. So the
// loop's body may call the client. What others change after that read is overwritten, as the
// service has no conditional write.
func (c *Client) Apply(ctx context.Context, plan *Plan) iter.Seq2[Change, error] {
	return func(yield func(Change, error) bool) {
		if plan == nil {
			yield(Change{}, wrap(applyOp, nilPlan("PlanEdits")))
			return
		}
		ctx, leavePlace := c.transport.HoldPlaceForWrites(ctx, writesPerPlace)
		defer leavePlace()
		run := applyRun{client: c, yield: yield, rechecks: newPlanRechecks(c, plan.changes)}
		run.applyAll(ctx, plan)
	}
}

const (
	applyOp = "apply"
	// writesPerPlace is how many changes go out before Apply lets the calls that
	// queued for quota meanwhile go first. Keeping its place for good would starve
	// them, and never keeping it would waste a read on every few writes.
	writesPerPlace = 50
)

// applyRun is one run of Apply.
type applyRun struct {
	client   *Client
	yield    func(Change, error) bool
	rechecks *planRechecks
	finished atomic.Int64 // changes whose outcome was reported

	stopped    []*plannedChange // those that the end of the run cut short; the first caused it
	callerQuit bool
}

type plannedChange struct {
	pendingChange
	runErr error // ends the run, and is no one reader's
}

func (a *applyRun) applyAll(ctx context.Context, plan *Plan) {
	changes := make([]*plannedChange, len(plan.changes))
	for i, change := range plan.changes {
		changes[i] = &plannedChange{pendingChange: change}
	}
	take := func(change *plannedChange) batch.Next { return a.takeOutcome(ctx, change) }
	batch.Run(ctx, changes, a.write, take)
	if len(a.stopped) > 0 {
		a.reportStop()
		return
	}
	for _, r := range plan.refused {
		a.report(pendingChange{Change: Change{Before: r.Reader, After: state.Of(r.Reader)}, err: r.Err})
	}
}

// write runs on a goroutine of its own, and tries a change until it is applied or has failed
// for good. It holds a turn for this change alone, as the body of the caller's loop may be
// waiting for it.
func (a *applyRun) write(ctx context.Context, stop <-chan struct{}, change *plannedChange) {
	turn := a.client.guard.Join(change.claim(), stop)
	defer turn.Leave()
	defer a.rechecks.forget(&change.pendingChange)
	call := transport.Call{Name: applyOp, Stop: stop, Retries: &transport.Retries{}}
	var wasted wastedReads
	var finishedBefore int64
	for {
		a.client.tryChange(ctx, turn, call, &change.pendingChange)
		if !change.needsRecheck() {
			return
		}
		if finished := a.finished.Load(); finished != finishedBefore {
			finishedBefore = finished
			wasted = wastedReads{} // The reads have served other changes.
		}
		if err := wasted.add(change.err); err != nil {
			change.giveUp(err)
			return
		}
		if err := a.recheck(ctx, stop, change); err != nil {
			change.runErr = recheckFailed(err)
			return
		}
		if change.isSettled() {
			return
		}
	}
}

// giveUp ends the run if the quota is too busy, since every change would fare alike.
func (p *plannedChange) giveUp(err error) {
	if errors.Is(err, transport.ErrStale) {
		p.runErr = err
		return
	}
	p.err = err
}

// recheck cuts its read off once the run stops, which unlike a write is harmless.
func (a *applyRun) recheck(ctx context.Context, stop <-chan struct{}, change *plannedChange) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		select {
		case <-stop:
			cancel()
		case <-ctx.Done():
		}
	}()
	return a.rechecks.recheck(ctx, &change.pendingChange)
}

func (a *applyRun) takeOutcome(ctx context.Context, change *plannedChange) batch.Next {
	if change.runErr != nil || endsTheRun(ctx, change.err) {
		a.stopped = append(a.stopped, change)
		return batch.Drain
	}
	if a.finished.Add(1)%writesPerPlace == 0 {
		a.client.transport.MoveToBack(ctx)
	}
	a.report(change.pendingChange)
	if a.callerQuit {
		return batch.Quit
	}
	return batch.Continue
}

// endsTheRun reports an error that every other change would meet too.
func endsTheRun(ctx context.Context, err error) bool {
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return true
	}
	return errors.Is(err, ErrUnauthorized) || errors.Is(err, ErrForbidden) || errors.Is(err, transport.ErrStopped)
}

// reportStop yields each change that was cut short and may have been written, and then
// what ended the run. The other changes that are left were not written.
func (a *applyRun) reportStop() {
	cause := a.stopped[0]
	last := cause.pendingChange
	others := a.stopped[1:]
	if cause.runErr != nil {
		last = pendingChange{err: cause.runErr}
		others = a.stopped
	}
	for _, change := range others {
		if change.mayHaveRun {
			change.err = clearNotFoundInPlace(change.err, "") // No listing has confirmed that.
			a.report(change.pendingChange)
		}
	}
	a.report(last)
}

func (a *applyRun) report(change pendingChange) {
	if a.callerQuit {
		return
	}
	err := markOutcomeUnknown(change.err, change.mayHaveRun)
	a.callerQuit = !a.yield(change.clone(), wrap(applyOp, err))
}
