package document360

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/state"
)

// Plan is the set of changes that an edit would make. Review it, then pass it to
// [Client.Apply], which leaves it as it is.
type Plan struct {
	changes []pendingChange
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
	if err := validationError(p); err != nil {
		return nil, wrap(op, err)
	}
	plan := &Plan{}
	_, err := c.walkReaders(ctx, op, "", func(r listedReader) bool {
		change, differs, err := proposeChange(r, edit)
		if err != nil {
			plan.refused = append(plan.refused, Refusal{Reader: r.Value, Err: err})
		} else if differs {
			plan.changes = append(plan.changes, change)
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
	for i, change := range p.changes {
		changes[i] = change.clone()
	}
	return changes
}

// Refused returns a copy of the readers that could not be edited. Apply yields each as an error.
func (p *Plan) Refused() []Refusal {
	refused := slices.Clone(p.refused)
	for i := range refused {
		refused[i].Reader = state.CopyReader(refused[i].Reader)
	}
	return refused
}

// String gives the totals, then each change and each refusal.
func (p *Plan) String() string { return showPlan(p.changes, p.refused) }

// refusal is a Refusal or a GroupRefusal.
type refusal interface {
	subject() (label string, err error)
}

func (r Refusal) subject() (string, error) { return label(r.Reader), r.Err }

func showPlan[C fmt.Stringer, R refusal](changes []C, refused []R) string {
	lines := []string{fmt.Sprintf("%d to change, %d refused", len(changes), len(refused))}
	for _, change := range changes {
		lines = append(lines, change.String())
	}
	for _, r := range refused {
		label, err := r.subject()
		lines = append(lines, label, "  refused: "+printable(err.Error()))
	}
	return strings.Join(lines, "\n")
}

// MarshalJSON gives the changes and the refusals, as a record for review.
func (p Plan) MarshalJSON() ([]byte, error) { return marshalPlan(p.Changes(), p.refused) }

func marshalPlan[C, R any](changes []C, refused []R) ([]byte, error) {
	return json.Marshal(struct {
		Changes []C
		Refused []R
	}{changes, append([]R{}, refused...)})
}

// UnmarshalJSON always fails. A plan rests on reads that a record does not hold.
func (p *Plan) UnmarshalJSON([]byte) error { return planNotLoaded("PlanEdits") }

func planNotLoaded(planner string) error {
	return errors.New("document360: a plan cannot be loaded from JSON: plan again with " + planner)
}

func nilPlan(planner string) error {
	var p check.Problems
	p.Add("plan", "is nil: pass the result of "+planner)
	return validationError(p)
}
