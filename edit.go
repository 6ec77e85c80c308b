package document360

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/state"
	"github.com/document360/document360/internal/transport"
)

// Edit changes next, which starts as a deep copy of the reader's current state.
// The names in next are never nil; AccessScope is nil if the service sent none.
// Leaving next alone means no write, and so does returning an error.
//
// An Edit runs at most once for a reader, and may call the client. If such a call
// changes that same reader, the edit's own write ends in [ErrConflict].
type Edit func(current api.Reader, next *api.UpdateReaderRequest) error

// EditReader changes one reader and keeps everything that edit leaves alone. It
// writes only if something changed; the order of a list does not count.
//
// It looks the reader up as [Client.FindReader] does. The errors to expect are
// [ErrNotFound], [ErrAmbiguous], [ErrOpaqueScope] and [ErrConflict].
func (c *Client) EditReader(ctx context.Context, emailOrID string, edit Edit) (Change, error) {
	const op = "edit reader"
	emailOrID = strings.TrimSpace(emailOrID)
	var p check.Problems
	p.ID("emailOrID", emailOrID)
	p.Edit(edit == nil)
	if err := validationError(p); err != nil {
		return Change{}, wrap(op, err)
	}
	subject := guard.Reader(emailOrID, "", nil)
	if check.IsAddress(emailOrID) {
		subject = guard.Reader("", emailOrID, nil)
	}

	ctx = c.transport.HoldPlace(ctx)
	var (
		reader listedReader
		w      pending
		edited bool
	)
	err := c.guard.Edit(ctx, transport.Call{Name: op}, subject, guard.Steps{
		Read: func() (_ guard.Read, err error) {
			if edited { // The edit is spent, so a new read can only confirm the first.
				err = c.recheck(ctx, op, searchFor(emailOrID), []*pending{&w})
				return readOf(w.Before, w.mark), cmp.Or(err, w.err)
			}
			reader, err = c.findReader(ctx, op, emailOrID)
			return readOf(reader.Value, reader.mark), err
		},
		Edit: func() (_ guard.Fact, differs bool, err error) {
			if differs = !w.Applied; !edited {
				edited = true
				w, differs, err = propose(reader, edit)
			}
			return w.sets(), differs, err
		},
		Write: func(call transport.Call) error { return c.put(ctx, call, &w) },
	})
	if w.Applied {
		err = nil
	}
	return w.clone(), wrap(op, markOutcomeUnknown(explain(err), w.uncertain))
}

// explain turns the guard's giving up into an error that says what to do.
func explain(err error) error {
	gaveUp, ok := errors.AsType[guard.GaveUp](err)
	switch {
	case !ok:
		return err
	case errors.Is(gaveUp.Last, guard.ErrOutdated):
		return fmt.Errorf("%w: %w, %d times: try again", ErrConflict, gaveUp.Last, guard.MaxReads)
	}
	return fmt.Errorf("%w: try again when the quota is less busy", gaveUp.Last)
}

// pending is a change on its way to the service.
type pending struct {
	Change
	mark      guard.Mark // of the latest read that showed Before
	hidden    string     // a part of Before's scope that only the JSON showed
	uncertain bool       // some try may have run
	err       error      // from the last try or check
}

func readOf(r api.Reader, mark guard.Mark) guard.Read {
	return guard.Read{Mark: mark, Saw: guard.Reader(r.ReaderID, r.Email, append([]string{}, r.AssociatedReaderGroups...))}
}

func (w *pending) sets() guard.Fact {
	return guard.Reader(w.Before.ReaderID, w.Before.Email, w.After.AssociatedReaderGroups)
}

// propose runs an edit, and checks the result if it differs from the reader.
func propose(listed listedReader, edit Edit) (w pending, differs bool, err error) {
	reader := listed.Value
	current, next := state.Of(reader), state.Of(reader)
	w = pending{Change: Change{Before: reader, After: current}, mark: listed.mark}
	if err := edit(state.CopyReader(reader), &next); err != nil {
		return w, false, err
	}
	w.After = state.CompleteReader(current, next)

	var p check.Problems
	if listed.lacksGroups() {
		// Even an edit that changes nothing here may have meant to remove a group.
		p.Unread("associated_reader_groups", "UpdateReader")
	}
	if state.SameReader(current, w.After) {
		return w, false, validationError(p)
	}
	p.ReaderUpdate(reader.ReaderID, w.After)
	p.EditedScope(current.AccessScope, w.After.AccessScope)
	w.hidden = listed.HiddenGrants(current.AccessScope)
	return w, true, cmp.Or(checkScopeWritable(current.AccessScope, w.After.AccessScope, w.hidden, "set next.AccessScope to another level, or use the portal"), validationError(p))
}

// put sends a pending change, once the guard allows it.
func (c *Client) put(ctx context.Context, call transport.Call, w *pending) error {
	// A listing shows a null name as empty. Leaving it out changes neither.
	body := w.After
	if *body.FirstName == "" && w.Before.FirstName == "" {
		body.FirstName = nil
	}
	if *body.LastName == "" && w.Before.LastName == "" {
		body.LastName = nil
	}
	req, err := api.NewUpdateReaderRequest(c.baseURL, w.Before.ReaderID, body)
	if err != nil {
		return err
	}
	envelope, err := c.send(ctx, call, req)
	if err != nil {
		w.uncertain = w.uncertain || errors.Is(err, ErrOutcomeUnknown)
		return err
	}
	w.Applied, w.Warnings, w.Information = true, envelope.Warnings, envelope.Information
	return nil
}

// recheck lists the readers again. Each pending change gets a new mark, turns
// out to be applied, or gets a conflict.
func (c *Client) recheck(ctx context.Context, op, search string, todo []*pending) error {
	missing := make(map[string]*pending, len(todo))
	for _, w := range todo {
		missing[state.Key(w.Before.ReaderID)] = w
	}
	err := c.scanReaders(ctx, op, search, func(r listedReader) bool {
		key := state.Key(r.Value.ReaderID)
		w := missing[key]
		if w == nil {
			return true
		}
		w.mark, w.err = r.mark, nil
		switch now := state.Of(r.Value); {
		case state.SameReader(now, state.Of(w.Before)) && r.HiddenGrants(now.AccessScope) == w.hidden && !r.lacksGroups():
		case state.SameReader(now, w.After) && w.uncertain:
			w.Applied = true // Our own write ran, and its reply was lost.
		default:
			w.err = fmt.Errorf("%w: the reader has changed since it was read: run the edit again", ErrConflict)
		}
		delete(missing, key)
		return len(missing) > 0
	})
	if err != nil {
		return fmt.Errorf("listing the readers again: %w", err)
	}
	for _, w := range missing {
		w.err = fmt.Errorf("%w: the reader is no longer listed", ErrConflict)
	}
	return nil
}
