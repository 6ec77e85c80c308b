package document360

import (
	"cmp"
	"context"
	"fmt"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

var (
	errReaderChanged = fmt.Errorf("%w: the reader has changed since it was read: run the edit again", ErrConflict)
	errReaderGone    = fmt.Errorf("%w: the reader is no longer listed", ErrConflict)
)

func recheckFailed(err error) error { return fmt.Errorf("listing the readers again: %w", err) }

// recheckBySearch looks for the reader again, since an Edit may not run twice. The change
// then turns out to be applied, gets its final error, or is ready for another try.
// emailOrID is how the caller named the reader.
func (c *Client) recheckBySearch(ctx context.Context, op, emailOrID string, change *pendingChange) error {
	search := cmp.Or(searchText(emailOrID), searchText(change.Before.Email))
	found := false
	addressIsListed := false
	_, err := c.walkReaders(ctx, op, search, func(r listedReader) bool {
		if state.SameID(r.id(), change.Before.ReaderID) {
			change.recheck(r)
			found = true
		} else if r.hasAddress(emailOrID) {
			addressIsListed = true
		}
		return !found
	})
	if err != nil || found {
		return err
	}
	change.noteGone()
	if addressIsListed {
		change.err = errReaderGone // What the caller named exists, with another ID.
	}
	return nil
}

// noteGone lets a refusal of the reader's ID stand, since it was right.
func (p *pendingChange) noteGone() {
	if !isUnknownIDRefusal(p.err) {
		p.err = errReaderGone
	}
}

// recheck settles the change by what a new read shows, or readies it for another try.
func (p *pendingChange) recheck(now listedReader) {
	if p.mayHaveRun && now.provesApplied(p.Change) {
		p.Applied = true // Our own write ran, and its reply was lost.
		p.err = nil
		return
	}
	p.err = p.checkAnotherTry(now)
	if p.err == nil {
		p.read = now.mark
	}
}

// checkAnotherTry returns nil if the change may be sent again, and otherwise its
// final error.
func (p *pendingChange) checkAnotherTry(now listedReader) error {
	if now.lacksGroups() {
		return errReaderChanged
	}
	refusalStands := isUnknownIDRefusal(p.err)
	if refusalStands && p.dropLostGroups(now) {
		refusalStands = false // One of those groups may have been the unknown ID.
	}
	if !now.isStill(p.Before, p.hiddenGrants) {
		return errReaderChanged
	}
	if refusalStands {
		return p.explainRefusal()
	}
	return nil
}

// dropLostGroups takes the groups that the reader has lost since the read out of
// the change, and reports whether there were any.
func (p *pendingChange) dropLostGroups(now listedReader) bool {
	lost := state.Without(p.Before.AssociatedReaderGroups, now.Value.AssociatedReaderGroups)
	p.Before.AssociatedReaderGroups = state.Without(p.Before.AssociatedReaderGroups, lost)
	p.After.AssociatedReaderGroups = state.Without(p.After.AssociatedReaderGroups, lost)
	return len(lost) > 0
}

// explainRefusal is for a reader who is still listed as before. What the service
// did not find can then be the caller's only if the edit brought in a new ID.
func (p *pendingChange) explainRefusal() error {
	newGroups := state.Without(p.After.AssociatedReaderGroups, p.Before.AssociatedReaderGroups)
	hasNewIDs := len(newGroups) > 0 || !state.SameScope(p.Before.AccessScope, p.After.AccessScope)
	if hasNewIDs && !isUnknownReaderRefusal(p.err) {
		return p.err
	}
	return clearNotFoundInPlace(p.err, refusesItsOwnID)
}

// isStill reports whether the reader is as an earlier read showed it.
func (r listedReader) isStill(before api.Reader, hiddenGrants string) bool {
	if !state.SameReader(state.Of(r.Value), state.Of(before)) {
		return false
	}
	return r.HiddenGrants(r.Value.AccessScope) == hiddenGrants
}

// provesApplied reports whether the reader is as the change asked. A field that
// the reply left out reads as empty, so it proves nothing.
func (r listedReader) provesApplied(change Change) bool {
	if r.lacksGroups() {
		return false
	}
	if !state.ShowsReader(state.Of(change.Before), r.Has) {
		return false
	}
	return state.SameReader(state.Of(r.Value), change.After)
}
