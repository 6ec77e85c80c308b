package document360

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/document360/document360/api"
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
	var p problems
	p.edit(edit)
	if err := p.err(); err != nil {
		return nil, wrap(op, err)
	}
	plan := &Plan{writesSoFar: c.writes.Load()}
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
