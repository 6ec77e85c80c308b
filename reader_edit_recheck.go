package document360

import (
	"context"
	"fmt"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

var (
	errReaderChanged = fmt.Errorf("%w: the reader has changed since it was read: run the edit again", ErrConflict)
	errReaderGone    = fmt.Errorf("%w: the reader is no longer listed", ErrConflict)
)

// recheckByListing lists the readers again, since an Edit may not run twice. Each change
// then turns out to be applied, gets its final error, or is ready for another try.
func (c *Client) recheckByListing(ctx context.Context, op, search string, changes []*pendingChange) error {
	unseen := make(map[string]*pendingChange, len(changes))
	for _, change := range changes {
		unseen[state.Key(change.Before.ReaderID)] = change
	}
	addressIsListed := false
	_, err := c.walkReaders(ctx, op, search, func(r listedReader) bool {
		if search != "" && r.hasAddress(search) {
			addressIsListed = true
		}
		key := state.Key(r.Value.ReaderID)
		if change := unseen[key]; change != nil {
			c.recheckChange(change, r)
			delete(unseen, key)
		}
		return len(unseen) > 0
	})
	if err != nil {
		return fmt.Errorf("listing the readers again: %w", err)
	}

	for _, change := range unseen {
		// A refusal was right, unless the caller named an address that now has another ID.
		if !isUnknownIDRefusal(change.err) || addressIsListed {
			change.err = errReaderGone
		}
	}
	return nil
}

func (c *Client) recheckChange(p *pendingChange, now listedReader) {
	if p.mayHaveRun && now.provesApplied(p.Change) {
		p.Applied = true // Our own write ran, and its reply was lost.
		p.err = nil
		return
	}
	p.err = c.checkAnotherTry(p, now)
	if p.err == nil {
		p.read = now.mark
	}
}

// checkAnotherTry returns nil if the change may be sent again, and otherwise its
// final error.
func (c *Client) checkAnotherTry(p *pendingChange, now listedReader) error {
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
	if p.mayHaveRun && c.guard.ChangedSince(p.triedAt, p.claim()) {
		// The reader may look unchanged only because a later call reversed our write.
		return errReaderChanged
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
