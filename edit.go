package document360

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/state"
)

// Edit changes next, which starts as a deep copy of the reader's current state.
// The names in next are never nil; AccessScope is nil if the service sent none.
// Leaving next alone means no write, and so does returning an error.
type Edit func(current api.Reader, next *api.UpdateReaderRequest) error

// EditReader changes one reader and keeps everything that edit leaves alone. It
// writes only if something changed; the order of a list does not count.
//
// Text with an @ is looked up as a whole email address in any letter case, and
// other text as an ID, which means listing readers until it turns up. The errors
// to expect are [ErrNotFound], [ErrAmbiguous], [ErrOpaqueScope] and [ErrConflict].
func (c *Client) EditReader(ctx context.Context, emailOrID string, edit Edit) (Change, error) {
	const op = "edit reader"
	emailOrID = strings.TrimSpace(emailOrID)
	var p check.Problems
	p.ID("emailOrID", emailOrID)
	p.Edit(edit == nil)
	if err := invalid(p); err != nil {
		return Change{}, wrap(op, err)
	}
	unlock, err := c.guard.Lock(ctx, "reader "+strings.ToLower(emailOrID))
	if err != nil {
		return Change{}, wrap(op, err)
	}
	defer unlock()

	ctx = c.transport.HoldPlace(ctx)
	run := applier{client: c, op: op}
	if strings.Contains(emailOrID, "@") {
		run.search = emailOrID
	}
	reader, readAt, err := c.findReader(ctx, op, run.search, emailOrID)
	if err != nil {
		return Change{}, wrap(op, err)
	}
	change, differs, err := propose(reader, edit)
	if err != nil || !differs {
		return change, wrap(op, err)
	}

	run.todo = []write{{Change: change, readAt: readAt}}
	run.yield = func(outcome Change, outcomeErr error) bool {
		change.Applied, change.Warnings, change.Information = outcome.Applied, outcome.Warnings, outcome.Information
		err = outcomeErr
		return true
	}
	run.all(ctx)
	return change, err
}

func (c *Client) findReader(ctx context.Context, op, search, emailOrID string) (reader api.Reader, readAt time.Time, err error) {
	var ids []string
	err = c.scanReaders(ctx, op, search, func(r api.Reader, at time.Time) bool {
		switch {
		case r.ReaderID == emailOrID:
			reader, readAt, ids = r, at, []string{r.ReaderID}
			return false
		case strings.EqualFold(strings.TrimSpace(r.Email), emailOrID):
			reader, readAt, ids = r, at, append(ids, r.ReaderID)
		}
		return true
	})
	switch {
	case err != nil:
	case len(ids) == 0:
		err = fmt.Errorf("%w: no reader has this ID or whole email address", ErrNotFound)
	case len(ids) > 1:
		err = fmt.Errorf("%w: pass one of the IDs %q instead", ErrAmbiguous, ids)
	}
	return reader, readAt, err
}

// propose runs an edit, and checks the result if it differs from the reader.
func propose(reader api.Reader, edit Edit) (change Change, differs bool, err error) {
	current, next := state.Of(reader), state.Of(reader)
	if err := edit(state.CopyReader(reader), &next); err != nil {
		return Change{Before: reader, After: current}, false, err
	}
	next = state.CopyUpdate(next) // The edit may have put in values that it goes on using.
	if next.FirstName == nil {
		next.FirstName = current.FirstName
	}
	if next.LastName == nil {
		next.LastName = current.LastName
	}
	if next.AssociatedReaderGroups != nil {
		next.AssociatedReaderGroups = state.Without(next.AssociatedReaderGroups, nil)
	} else if len(current.AssociatedReaderGroups) == 0 {
		next.AssociatedReaderGroups = []string{}
	}
	// An edit that builds next afresh must still address an invitation as one.
	if next.IsInvitationID == nil {
		next.IsInvitationID = current.IsInvitationID
	}
	if next.SSOUserType == nil {
		next.SSOUserType = current.SSOUserType
	}
	untouched := state.SameScope(current.AccessScope, next.AccessScope)
	if untouched {
		next.AccessScope = current.AccessScope
	}
	change = Change{Before: reader, After: next}
	if state.SameReader(current, next) {
		return change, false, nil
	}

	// A scope that keeps its level keeps the grants that v2 does not show.
	was, now := current.AccessScope, next.AccessScope
	if now == nil || was != nil && was.AccessLevel == now.AccessLevel {
		if err := writable(was, "set next.AccessScope to another level, or use the portal"); err != nil {
			return change, true, err
		}
	}
	var p check.Problems
	p.ReaderUpdate(reader.ReaderID, next)
	if untouched {
		p.ScopeEntries(now)
	} else {
		p.Scope(now)
	}
	return change, true, invalid(p)
}
