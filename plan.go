package document360

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/batch"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/transport"
)

// Plan is the set of changes that an edit would make. Review it, then pass it to
// [Client.Apply], which leaves it as it is.
type Plan struct {
	changes []pending
	refused []Refusal
}

// Refusal is a reader that a plan leaves alone, and why.
type Refusal struct {
	Reader api.Reader
	// Err is [ErrOpaqueScope], a [*ValidationError], or the edit's own error.
	Err error
}

// MarshalJSON gives Err as its text.
func (r Refusal) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Reader api.Reader
		Err    string
	}{r.Reader, fmt.Sprint(r.Err)})
}

// PlanEdits runs edit over every reader, one at a time, and writes nothing. It
// fails only if it cannot list them all; see [Plan.Refused] for single readers.
func (c *Client) PlanEdits(ctx context.Context, edit Edit) (*Plan, error) {
	const op = "plan edits"
	var p check.Problems
	p.Edit(edit == nil)
	if err := invalid(p); err != nil {
		return nil, wrap(op, err)
	}
	plan := &Plan{}
	err := c.scanReaders(ctx, op, "", func(r listedReader) bool {
		switch w, differs, err := propose(r, edit); {
		case err != nil:
			plan.refused = append(plan.refused, Refusal{Reader: r.Value, Err: err})
		case differs:
			plan.changes = append(plan.changes, w)
		}
		return true
	})
	if err != nil {
		return nil, wrap(op, err)
	}
	return plan, nil
}

// Len returns the number of readers that the plan would write.
func (p *Plan) Len() int { return len(p.changes) }

// Changes returns a copy of the planned changes, in listing order.
func (p *Plan) Changes() []Change {
	changes := make([]Change, len(p.changes))
	for i, w := range p.changes {
		changes[i] = w.clone()
	}
	return changes
}

// Refused returns the readers that could not be edited. Apply skips them.
func (p *Plan) Refused() []Refusal { return slices.Clone(p.refused) }

// String gives the totals, then each change and each refusal.
func (p *Plan) String() string {
	lines := []string{fmt.Sprintf("%d to change, %d refused", len(p.changes), len(p.refused))}
	for _, w := range p.changes {
		lines = append(lines, w.String())
	}
	for _, r := range p.refused {
		lines = append(lines, label(r.Reader), "  refused: "+printable(r.Err.Error()))
	}
	return strings.Join(lines, "\n")
}

// MarshalJSON gives the changes and the refusals, as a record for review.
func (p Plan) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Changes []Change
		Refused []Refusal
	}{p.Changes(), append([]Refusal{}, p.refused...)})
}

// UnmarshalJSON always fails. A plan rests on reads that a record does not hold.
func (p *Plan) UnmarshalJSON([]byte) error {
	return errors.New("document360: a plan cannot be loaded from JSON: plan again with PlanEdits")
}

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
			run.abort(invalid(check.Problems{{Field: "plan", Problem: "is nil: pass the result of PlanEdits"}}))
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
	return a.yield(w.clone(), wrap(applyOp, doubt(w.err, w.uncertain)))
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
