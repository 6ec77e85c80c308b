package document360

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/state"
	"github.com/document360/document360/internal/transport"
)

// Plan is the set of changes that an edit would make. Review it, then pass it to
// [Client.Apply], which leaves it as it is.
type Plan struct {
	writes      []write
	refused     []Refusal
	writesSoFar uint64 // the client's count when the listing began
}

// Refusal is a reader that a plan leaves alone, and why.
type Refusal struct {
	Reader api.Reader
	// Err is [ErrOpaqueScope], a [*ValidationError], or the edit's own error.
	Err error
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
	plan := &Plan{writesSoFar: c.guard.Writes.Load()}
	err := c.scanReaders(ctx, op, "", func(r api.Reader, readAt time.Time) bool {
		switch change, differs, err := propose(r, edit); {
		case err != nil:
			plan.refused = append(plan.refused, Refusal{Reader: r, Err: err})
		case differs:
			plan.writes = append(plan.writes, write{Change: change, readAt: readAt})
		}
		return true
	})
	if err != nil {
		return nil, wrap(op, err)
	}
	return plan, nil
}

// Len returns the number of readers that the plan would write.
func (p *Plan) Len() int { return len(p.writes) }

// Changes returns a copy of the planned changes, in listing order.
func (p *Plan) Changes() []Change {
	changes := make([]Change, len(p.writes))
	for i, w := range p.writes {
		changes[i] = w.clone()
	}
	return changes
}

// Refused returns the readers that could not be edited. Apply skips them.
func (p *Plan) Refused() []Refusal { return slices.Clone(p.refused) }

// String gives the totals, then each change and each refusal.
func (p *Plan) String() string {
	lines := []string{fmt.Sprintf("%d to change, %d refused", len(p.writes), len(p.refused))}
	for _, w := range p.writes {
		lines = append(lines, w.String())
	}
	for _, r := range p.refused {
		lines = append(lines, label(r.Reader), "  refused: "+printable(r.Err.Error()))
	}
	return strings.Join(lines, "\n")
}

const (
	// concurrency fills a quota of 100 a minute while replies take up to 9 seconds.
	concurrency = 16
	// grace is how long the writes under way may take once the caller has stopped.
	// Cutting them off at once could let them land after the next plan's listing.
	grace = 2 * time.Second
)

// Apply writes a plan as the caller ranges over it, and yields each reader's
// outcome as it comes. One reader's failure does not stop the rest. A rejected
// token (401 or 403), a cancelled context or a failed listing does, and is the
// last thing yielded, with a zero Change if no reader is concerned. After any
// stop, plan again to get what is left.
//
// Before a read is five minutes old, or if this client has written since the
// plan was made, Apply lists the readers again and yields [ErrConflict] for each
// that changed or is gone. What others change after the latest listing is
// overwritten, as the service has no conditional write.
func (c *Client) Apply(ctx context.Context, plan *Plan) iter.Seq2[Change, error] {
	return func(yield func(Change, error) bool) {
		run := applier{client: c, op: "apply", yield: yield}
		if plan == nil {
			var p check.Problems
			p.Add("plan", "is nil: pass the result of PlanEdits")
			run.report(Change{}, invalid(p))
			return
		}
		run.todo = slices.Clone(plan.writes)
		if len(run.todo) == 0 || c.guard.Writes.Load() == plan.writesSoFar || run.reread(ctx) {
			run.all(ctx)
		}
	}
}

// write is a change on its way to the service.
type write struct {
	Change
	readAt time.Time
	err    error // from the last try
}

// applier works through a list of writes. Its methods that return a bool report
// whether to go on.
type applier struct {
	client *Client
	op     string
	search string // narrows the listing
	todo   []write
	yield  func(Change, error) bool
}

func (a *applier) report(change Change, err error) bool {
	return a.yield(change.clone(), wrap(a.op, err))
}

// abort reports an error that ends the run and belongs to no one reader.
func (a *applier) abort(err error) {
	if slices.ContainsFunc(a.todo, func(w write) bool { return errors.Is(w.err, ErrOutcomeUnknown) }) {
		err = outcomeUnknown(err)
	}
	a.report(Change{}, err)
}

func (a *applier) all(ctx context.Context) {
	for rereads := 0; ; rereads++ {
		before := len(a.todo)
		if !a.sendFresh(ctx) || len(a.todo) == 0 {
			return
		}
		if len(a.todo) < before {
			rereads = 0
		}
		if rereads == guard.MaxRereads {
			a.abort(fmt.Errorf("%w: try again when the quota is less busy", transport.ErrStale))
			return
		}
		if !a.reread(ctx) {
			return
		}
	}
}

// sendFresh sends writes until none is left, or the next one's read is too old.
func (a *applier) sendFresh(parent context.Context) bool {
	ctx, cancel := context.WithCancel(parent)
	waits, stop := context.WithCancel(context.Background())
	done := make(chan write, concurrency)
	var workers sync.WaitGroup
	defer func() {
		stop()
		timer := time.AfterFunc(grace, cancel)
		workers.Wait()
		timer.Stop()
		cancel()
	}()

	var stale []write
	var fatal *write
	for running := 0; ; running-- {
		for ; running < concurrency && len(a.todo) > 0 && stale == nil && fatal == nil; running++ {
			w := a.todo[0]
			a.todo = a.todo[1:]
			workers.Go(func() { done <- a.send(ctx, waits.Done(), w) })
		}
		if running == 0 {
			break
		}
		w := <-done
		ends := errors.Is(w.err, ErrUnauthorized) || errors.Is(w.err, ErrForbidden) || errors.Is(w.err, transport.ErrStopped) ||
			parent.Err() != nil && errors.Is(w.err, parent.Err())
		switch {
		case errors.Is(w.err, transport.ErrStale):
			stale = append(stale, w)
		case ends && fatal == nil:
			fatal = &w
			stop()
		case ends && !errors.Is(w.err, ErrOutcomeUnknown): // It did not run, and fatal says why.
		case !a.report(w.Change, w.err):
			return false
		}
	}
	if fatal != nil {
		a.report(fatal.Change, fatal.err)
		return false
	}
	a.todo = append(stale, a.todo...)
	return true
}

func (a *applier) send(ctx context.Context, stop <-chan struct{}, w write) write {
	// A listing shows a null name as empty. Leaving it out changes neither.
	body := w.After
	if *body.FirstName == "" && w.Before.FirstName == "" {
		body.FirstName = nil
	}
	if *body.LastName == "" && w.Before.LastName == "" {
		body.LastName = nil
	}
	call := transport.Call{Name: a.op, SendBy: guard.SendBy(w.readAt), Stop: stop}
	var envelope *api.Envelope
	if envelope, w.err = a.client.putReader(ctx, call, w.Before.ReaderID, body); w.err == nil {
		w.Applied, w.Warnings, w.Information = true, envelope.Warnings, envelope.Information
	}
	return w
}

// reread lists the readers again, and keeps the writes that still hold.
func (a *applier) reread(ctx context.Context) bool {
	missing := make(map[string]*write, len(a.todo))
	for i := range a.todo {
		missing[a.todo[i].Before.ReaderID] = &a.todo[i]
	}
	err := a.client.scanReaders(ctx, a.op, a.search, func(r api.Reader, readAt time.Time) bool {
		w := missing[r.ReaderID]
		if w == nil {
			return true
		}
		switch now := state.Of(r); {
		case state.SameReader(now, state.Of(w.Before)):
			w.readAt, w.err = readAt, nil
		case state.SameReader(now, w.After) && errors.Is(w.err, ErrOutcomeUnknown):
			w.Applied, w.err = true, nil // Our own write ran, and its reply was lost.
		default:
			w.err = fmt.Errorf("%w: the reader has changed since it was read: run the edit again", ErrConflict)
		}
		delete(missing, r.ReaderID)
		return len(missing) > 0
	})
	if err != nil {
		a.abort(fmt.Errorf("listing the readers again: %w", err))
		return false
	}
	for _, w := range missing {
		w.err = fmt.Errorf("%w: the reader is no longer listed", ErrConflict)
	}

	checked := a.todo
	a.todo = nil
	for _, w := range checked {
		if w.err == nil && !w.Applied {
			a.todo = append(a.todo, w)
		} else if !a.report(w.Change, w.err) {
			return false
		}
	}
	return true
}
