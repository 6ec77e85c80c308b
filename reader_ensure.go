package document360

import (
	"context"
	"errors"
	"fmt"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/state"
)

// EnsureReader adds a reader unless one has req's address, in any letter case. It
// checks req as [Client.AddReader] does, and returns the reader's ID either way.
// The service emails an invitation to a person who is added, unless an SSO add skips it.
//
// For a reader who exists it ignores the rest of req, and runs edit as
// [Client.EditReader] does. A nil edit leaves the reader alone. A call takes 2
// requests, or 1 if there is nothing to change.
//
// v2 cannot change an address. Given someone's new address, EnsureReader adds a
// second reader, and the old one keeps its access.
//
// One client never makes a second reader for an address this way, provided that the
// service's search shows a reader as soon as the add has returned. Two clients can
// both send the add. If the service refuses one, EnsureReader looks once more, and
// treats a reader who is there by then as one who existed.
//
// If the add gets no clear answer, EnsureReader also looks again, and returns
// [ErrOutcomeUnknown] unless the reader is there. One who lacks req's groups or scope
// is treated as one who existed. If nobody is there, that add may still land, so a
// later call waits until it is a minute old before adding. If the deadline allows
// no such wait, that call returns ErrOutcomeUnknown too.
func (c *Client) EnsureReader(ctx context.Context, req api.AddReaderRequest, edit Edit) (id string, added bool, err error) {
	const op = "ensure reader"
	req = trimNewReader(req)
	var p check.Problems
	p.NewReader(req)
	if err := validationError(p); err != nil {
		return "", false, wrap(op, err)
	}

	ctx, run, err := c.startEdit(ctx, op, guard.BeforeReaderRead(req.EmailID))
	if err != nil {
		return "", false, wrap(op, err)
	}
	defer run.end()
	id, added, err = run.ensureReader(ctx, req, edit)
	return id, added, wrap(op, err)
}

func (r *editRun) ensureReader(ctx context.Context, req api.AddReaderRequest, edit Edit) (id string, added bool, err error) {
	for {
		// This comes before the search, as an earlier add could land during it.
		addMayStillLand := r.client.lateAdds.timeLeft(req.EmailID) > 0
		search, err := r.readReader(ctx, req.EmailID)
		if err != nil {
			return "", false, err
		}
		if search.found {
			id, err := r.editFoundReader(ctx, req.EmailID, search.reader, edit)
			return id, false, err
		}
		if err := checkUnknownAddress("email_id", req.EmailID); err != nil {
			return "", false, err
		}
		if addMayStillLand {
			if err := waitForLateAdd(ctx, r.client.lateAdds.timeLeft(req.EmailID)); err != nil {
				return "", false, err
			}
			continue
		}

		id, err := r.addAfterSearch(ctx, req, search.mark)
		if errors.Is(err, ErrOutcomeUnknown) {
			return r.settleUnclearAdd(ctx, req, edit, err)
		}
		if isRefusal(err) {
			id, err := r.editReaderAddedElsewhere(ctx, req.EmailID, edit, err)
			return id, false, err
		}
		if !guard.NeedsRead(err) {
			return id, err == nil, err
		}
		if err := r.wastedReads.add(err); err != nil {
			return "", false, err
		}
	}
}

func (r *editRun) editFoundReader(ctx context.Context, email string, reader listedReader, edit Edit) (string, error) {
	if edit == nil {
		return reader.id(), nil
	}
	if _, err := r.editReader(ctx, email, reader, edit); err != nil {
		return "", err
	}
	return reader.id(), nil
}

// addAfterSearch sends an add that rests on a search without a match.
func (r *editRun) addAfterSearch(ctx context.Context, req api.AddReaderRequest, search guard.Mark) (string, error) {
	httpReq, err := api.NewAddReaderRequest(r.client.baseURL, req)
	if err != nil {
		return "", err
	}
	claim := guard.AddReader(req.EmailID, req.AssociatedReaderGroups)
	if err := r.turn.StartWriteBack(ctx, claim, search); err != nil {
		return "", err
	}
	defer r.turn.FinishWrite()
	call := r.writeCall()
	call.SendBy = search.SendBy()
	return r.client.sendNewReader(ctx, call, req.EmailID, httpReq)
}

// settleUnclearAdd returns addErr unless a reader has the address after all. That may be
// someone else's add, as when the person has registered by themselves.
func (r *editRun) settleUnclearAdd(ctx context.Context, req api.AddReaderRequest, edit Edit, addErr error) (id string, added bool, err error) {
	search, err := r.readReader(ctx, req.EmailID)
	if errors.Is(err, context.DeadlineExceeded) {
		// %.0w prints nothing. It lets errors.As find the deadline before the add's net.Error.
		return "", false, fmt.Errorf("%.0w%w; looking for the reader failed too: %w", context.DeadlineExceeded, addErr, err)
	}
	if err != nil {
		return "", false, fmt.Errorf("%w; looking for the reader failed too: %w", addErr, err)
	}
	if !search.found {
		return "", false, addErr
	}
	if !hasAccessOf(search.reader.Value, req) {
		id, err := r.editFoundReader(ctx, req.EmailID, search.reader, edit)
		return id, false, markOutcomeUnknown(err, true) // The add may have run.
	}
	r.client.lateAdds.forget(req.EmailID)
	return search.reader.id(), true, nil
}

// hasAccessOf reports whether the reader has the groups and the scope that req asked for.
func hasAccessOf(reader api.Reader, req api.AddReaderRequest) bool {
	missingGroups := state.Without(req.AssociatedReaderGroups, reader.AssociatedReaderGroups)
	return len(missingGroups) == 0 && state.SameScope(state.Effective(reader.AccessScope), req.AccessScope)
}

// editReaderAddedElsewhere returns the refusal of an add, unless the reader is there
// by now. The service probably refuses a second add, in words that we do not know.
func (r *editRun) editReaderAddedElsewhere(ctx context.Context, email string, edit Edit, refusal error) (string, error) {
	search, err := r.readReader(ctx, email)
	if err != nil {
		return "", refusalAfterFailedLook(refusal, err)
	}
	if !search.found {
		return "", refusal
	}
	return r.editFoundReader(ctx, email, search.reader, edit)
}

// refusalAfterFailedLook keeps only the text of lookErr. If the result matched a passing
// fault, callers would repeat a bad add. But they must still recognise their own shutdown.
func refusalAfterFailedLook(refusal, lookErr error) error {
	err := fmt.Errorf("%w; looking for the reader failed too: %s", refusal, lookErr.Error())
	if errors.Is(lookErr, context.Canceled) {
		return fmt.Errorf("%w: %w", context.Canceled, err)
	}
	return err
}
