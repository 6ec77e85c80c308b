package document360

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/document360/document360/internal/batch"
	"github.com/document360/document360/internal/check"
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
// If a read is nearly five minutes old, or this client has since written to that
// reader or changed the reader's groups, Apply lists the readers again and yields
// [ErrConflict] for each that changed or is gone. So the loop's body may call the
// client. What others change after the latest listing is overwritten, as the
// service has no conditional write.
func (c *Client) Apply(ctx context.Context, plan *Plan) iter.Seq2[Change, error] {
	return func(yield func(Change, error) bool) {
		run := applyRun{client: c, yield: yield}
		if plan == nil {
			var p check.Problems
			p.Add("plan", "is nil: pass the result of PlanEdits")
			run.stop(validationError(p))
			return
		}
		for _, change := range plan.changes {
			run.todo = append(run.todo, &plannedChange{pendingChange: change})
		}
		if finished := run.applyAll(c.transport.HoldPlace(ctx)); finished {
			run.reportRefusals(plan.refused)
		}
	}
}

const (
	applyOp = "apply"
	// writesPerPlace is how many changes go out before Apply lets the calls that
	// queued for quota meanwhile go first. Keeping its place for good would starve
	// them, and never keeping it would let every listing age in a long queue.
	writesPerPlace = 50
)

// applyRun is one run of Apply. It works in rounds: try every change that is left,
// then list the readers once for all those that need a recheck.
type applyRun struct {
	client *Client
	yield  func(Change, error) bool

	todo        []*plannedChange
	finished    int            // changes whose write was tried and reported
	fatal       *plannedChange // the first change whose error ends the run
	wastedReads wastedReads
	callerQuit  bool
}

type plannedChange struct {
	pendingChange
	isReported bool
}

// applyAll reports false if an error has ended the run.
func (a *applyRun) applyAll(ctx context.Context) bool {
	for a.hasWork() {
		a.tryAll(ctx)
		if a.fatal != nil {
			a.reportUnknownOutcomes()
			a.report(a.fatal)
			return false
		}
		if !a.hasWork() {
			break
		}
		if err := a.wastedReads.add(a.todo[0].err); err != nil {
			a.stop(err)
			return false
		}
		if err := a.recheckRemaining(ctx); err != nil {
			a.stop(err)
			return false
		}
	}
	return true
}

func (a *applyRun) reportRefusals(refused []Refusal) {
	for _, r := range refused {
		unchanged := Change{Before: r.Reader, After: state.Of(r.Reader)}
		a.report(&plannedChange{pendingChange: pendingChange{Change: unchanged, err: r.Err}})
	}
}

func (a *applyRun) hasWork() bool { return len(a.todo) > 0 && !a.callerQuit }

// tryAll tries each change once, and keeps those that it could not report.
func (a *applyRun) tryAll(ctx context.Context) {
	take := func(change *plannedChange) batch.Next { return a.takeOutcome(ctx, change) }
	batch.Run(ctx, a.todo, a.try, take)
	a.dropReported()
}

// try runs on a goroutine of its own. It holds a turn for this write alone, as
// the body of the caller's loop may be waiting for it.
func (a *applyRun) try(ctx context.Context, stop <-chan struct{}, change *plannedChange) {
	turn := a.client.guard.Join(change.claim(), stop)
	defer turn.Leave()
	a.client.tryChange(ctx, turn, transport.Call{Name: applyOp, Stop: stop}, &change.pendingChange)
}

func (a *applyRun) takeOutcome(ctx context.Context, change *plannedChange) batch.Next {
	if change.needsRecheck() {
		return batch.Continue
	}
	if endsTheRun(ctx, change.err) {
		if a.fatal == nil {
			a.fatal = change
		}
		return batch.Drain
	}
	a.wastedReads = 0
	a.finished++
	if a.finished%writesPerPlace == 0 {
		a.client.transport.MoveToBack(ctx)
	}
	a.report(change)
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

// recheckRemaining reports the changes that a new listing settles, and keeps the others.
func (a *applyRun) recheckRemaining(ctx context.Context) error {
	changes := make([]*pendingChange, len(a.todo))
	for i, change := range a.todo {
		changes[i] = &change.pendingChange
	}
	err := a.client.recheckByListing(ctx, applyOp, "", changes)
	for _, change := range a.todo {
		// Even a listing that broke off may have proved some writes applied.
		if change.Applied || (err == nil && change.isSettled()) {
			a.report(change)
		}
	}
	a.dropReported()
	return err
}

func (a *applyRun) dropReported() {
	a.todo = slices.DeleteFunc(a.todo, func(change *plannedChange) bool { return change.isReported })
}

// stop ends the run with an error that belongs to no one reader.
func (a *applyRun) stop(err error) {
	a.reportUnknownOutcomes()
	a.report(&plannedChange{pendingChange: pendingChange{err: err}})
}

// reportUnknownOutcomes yields each change that is left and may have been written.
// The others that are left were not, and the error that ends the run says why.
func (a *applyRun) reportUnknownOutcomes() {
	for _, change := range a.todo {
		if !change.mayHaveRun || change == a.fatal {
			continue
		}
		if change.err == nil {
			change.err = transport.ErrStopped
		}
		change.err = clearNotFoundInPlace(change.err, "") // No listing has confirmed that.
		a.report(change)
	}
}

func (a *applyRun) report(change *plannedChange) {
	change.isReported = true
	if a.callerQuit {
		return
	}
	err := markOutcomeUnknown(change.err, change.mayHaveRun)
	a.callerQuit = !a.yield(change.clone(), wrap(applyOp, err))
}
