package document360

import (
	"context"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/pasted"
)

// Edit changes next, which starts as a deep copy of the reader's current state.
// The names in next are never nil; AccessScope is nil if the service sent none.
// Leaving next alone means no write, and so does returning an error. A name that
// the Edit changes is trimmed before it is compared with the current one.
//
// Repeats are dropped from the groups, and from the lists of a scope that the Edit
// changes, so it may append what the reader already has. The first of each stays. An
// index in a [*ValidationError] may then skip the repeats.
//
// The scope in next lacks the lists that its level does not use. If the Edit leaves it
// alone, or sets a copy of current's, it goes back as it was read. Any other scope is
// checked as one that you pass is. So to change the level, replace the whole scope.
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
	emailOrID = pasted.Trim(emailOrID)
	var p check.Problems
	p.ID("emailOrID", emailOrID)
	p.Edit(edit == nil)
	if err := validationError(p); err != nil {
		return Change{}, wrap(op, err)
	}

	ctx, run, err := c.startEdit(ctx, op, guard.BeforeReaderRead(emailOrID))
	if err != nil {
		return Change{}, wrap(op, err)
	}
	defer run.end()
	search, err := run.readReader(ctx, emailOrID)
	if err != nil {
		return Change{}, wrap(op, err)
	}
	if !search.found {
		return Change{}, wrap(op, noSuchReader(emailOrID))
	}
	change, err := run.editReader(ctx, emailOrID, search.reader, edit)
	return change, wrap(op, err)
}

// readReader returns a read of the reader that is good for a write. An Edit runs
// only once, so it must not be spent on one that is outdated already.
func (r *editRun) readReader(ctx context.Context, emailOrID string) (readerSearch, error) {
	for {
		search, err := r.client.searchReader(ctx, r.op, emailOrID)
		if err != nil || !search.found {
			return search, err
		}
		err = r.turn.CheckRead(ctx, guard.AfterReaderRead(search.reader.Value), search.reader.mark)
		if !guard.NeedsRead(err) {
			return search, err
		}
		if err := r.wastedReads.add(err); err != nil {
			return readerSearch{}, err
		}
	}
}

// editReader runs edit, and writes the result if it differs.
func (r *editRun) editReader(ctx context.Context, emailOrID string, reader listedReader, edit Edit) (Change, error) {
	var (
		change  pendingChange
		differs bool
		err     error
	)
	r.turn.Lend(func() { change, differs, err = proposeChange(reader, edit) })
	if err != nil || !differs {
		return change.clone(), err
	}
	err = r.writeReader(ctx, emailOrID, &change)
	return change.clone(), markOutcomeUnknown(err, change.mayHaveRun)
}

// writeReader tries a change until it is applied or has failed for good.
func (r *editRun) writeReader(ctx context.Context, emailOrID string, change *pendingChange) error {
	for {
		r.client.tryChange(ctx, r.turn, r.writeCall(), change)
		if !change.needsRecheck() {
			return change.err
		}
		if err := r.wastedReads.add(change.err); err != nil {
			return err
		}
		if err := r.client.recheckBySearch(ctx, r.op, emailOrID, change); err != nil {
			return recheckFailed(err)
		}
		if change.isSettled() {
			return change.err
		}
	}
}
