package document360

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/document360/document360/internal/batch"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/transport"
)

// Apply writes a plan as the caller ranges over it, and yields each reader's
// outcome as it comes. One reader's failure does not stop the rest. A rejected
// token (401 or 403), a cancelled context or a failed listing does, and is the
// last thing yielded, with a zero Change if no reader is concerned. After any
// stop, plan again to get what is left.
//
// If a read is nearly five minutes old, or this client has since written to that
// reader or changed the reader's groups, Apply lists the readers again and yields
// [ErrConflict] for each that changed or is gone. So the loop's body may call the
// client. What others change after the latest listing is overwritten, as the
// service has no conditional write.
func (c *Client) Apply(ctx context.Context, plan *Plan) iter.Seq2[Change, error] {
	return func(yield func(Change, error) bool) {
		run := applier{client: c, yield: yield}
		if plan == nil {
			run.abort(validationError(check.Problems{{Field: "plan", Problem: "is nil: pass the result of PlanEdits"}}))
			return
		}
		for _, w := range plan.changes {
			run.todo = append(run.todo, &w)
		}
		for reads := 1; ; reads++ {
			before := len(run.todo)
			if !run.sendAll(ctx) || len(run.todo) == 0 {
				return
			}
			if len(run.todo) < before {
				reads = 1
			}
			if reads == guard.MaxReads {
				run.abort(explain(guard.GaveUp{Last: run.todo[0].err}))
				return
			}
			if !run.recheck(ctx) {
				return
			}
		}
	}
}

const applyOp = "apply"

// applier is one run of Apply. Its methods that return a bool report whether to go on.
type applier struct {
	client *Client
	todo   []*pending
	yield  func(Change, error) bool
}

func (a *applier) report(w *pending) bool {
	return a.yield(w.clone(), wrap(applyOp, markOutcomeUnknown(w.err, w.uncertain)))
}

// abort reports an error that ends the run and belongs to no one reader.
func (a *applier) abort(err error) {
	a.report(&pending{err: err, uncertain: slices.ContainsFunc(a.todo, func(w *pending) bool { return w.uncertain })})
}

// sendAll tries each change once, and keeps those that need a fresher read.
func (a *applier) sendAll(ctx context.Context) bool {
	try := func(ctx context.Context, stop <-chan struct{}, w *pending) {
		w.err = a.client.guard.WriteBack(ctx, transport.Call{Name: applyOp, Stop: stop}, readOf(w.Before, w.mark), w.sets(),
			func(call transport.Call) error { return a.client.put(ctx, call, w) })
	}
	var again []*pending
	var fatal *pending
	if !batch.Run(ctx, a.todo, try, func(w *pending) batch.Next {
		ends := errors.Is(w.err, ErrUnauthorized) || errors.Is(w.err, ErrForbidden) || errors.Is(w.err, transport.ErrStopped) ||
			ctx.Err() != nil && errors.Is(w.err, ctx.Err())
		switch {
		case guard.NeedsRead(w.err):
			again = append(again, w)
		case ends && fatal == nil:
			fatal = w
			return batch.Drain
		case ends && !w.uncertain: // It did not run, and fatal says why.
		case !a.report(w):
			return batch.Quit
		}
		return batch.Continue
	}) {
		return false
	}
	if a.todo = again; fatal != nil {
		a.report(fatal)
	}
	return fatal == nil
}

// recheck keeps the changes that still hold, and reports the others.
func (a *applier) recheck(ctx context.Context) bool {
	if err := a.client.recheck(ctx, applyOp, "", a.todo); err != nil {
		a.abort(err)
		return false
	}
	checked := a.todo
	a.todo = nil
	for _, w := range checked {
		if w.err == nil && !w.Applied {
			a.todo = append(a.todo, w)
		} else if !a.report(w) {
			return false
		}
	}
	return true
}
