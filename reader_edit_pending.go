package document360

import (
	"context"
	"errors"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/state"
	"github.com/document360/document360/internal/transport"
)

// pendingChange is a change of one reader on its way to the service, for an edit
// or for a plan.
type pendingChange struct {
	Change
	read         guard.Mark // of the latest read that showed Before
	page         int32      // where a plan's listing had the reader
	hiddenGrants string     // a part of Before's scope that only the JSON showed

	err        error // from the last try or recheck
	mayHaveRun bool  // some try got no clear answer
}

// proposeChange runs an edit, and checks the result if it differs from the reader.
func proposeChange(listed listedReader, edit Edit) (change pendingChange, differs bool, err error) {
	reader := listed.Value
	current := state.Of(reader)
	change = pendingChange{Change: Change{Before: reader, After: current}, read: listed.mark, page: listed.page}

	next := state.Of(reader)
	offered := state.Effective(next.AccessScope)
	next.AccessScope = offered
	err = listed.mark.Excuse(func() error { return edit(state.CopyReader(reader), &next) })
	if err != nil {
		return change, false, err
	}
	next.AccessScope = state.RestoreScope(current.AccessScope, offered, next.AccessScope)
	next = state.CompleteReader(current, next)
	next.FirstName = new(pasted.TrimEditedName(*current.FirstName, *next.FirstName))
	next.LastName = new(pasted.TrimEditedName(*current.LastName, *next.LastName))
	change.After = next

	var p check.Problems
	if listed.lacksGroups() {
		// Even an edit that changes nothing here may have meant to remove a group.
		p.Unread("associated_reader_groups", "UpdateReader")
	}
	if state.SameReader(current, next) {
		return change, false, validationError(p)
	}

	const fix = "make the change in the portal; AddGroupMembers and RemoveGroupMembers can still change this reader's groups; " +
		"set next.AccessScope to another level only to give up those grants"
	change.hiddenGrants = listed.HiddenGrants(current.AccessScope)
	if err := checkScopeWritable(current.AccessScope, next.AccessScope, change.hiddenGrants, fix); err != nil {
		return change, true, err
	}
	p.EditedReader(reader.ReaderID, current, next)
	return change, true, validationError(p)
}

func (p *pendingChange) key() string { return state.Key(p.Before.ReaderID) }

func (p *pendingChange) claim() guard.Claim {
	return guard.ReaderWriteBack(p.Before, p.After.AssociatedReaderGroups)
}

// needsRecheck reports whether a new read must decide what becomes of the last
// try. That is so for a refused ID too, as most IDs came from our own read.
func (p *pendingChange) needsRecheck() bool {
	return guard.NeedsRead(p.err) || isUnknownIDRefusal(p.err)
}

// isSettled reports, after a recheck, that the change is not to be tried again.
func (p *pendingChange) isSettled() bool { return p.Applied || p.err != nil }

// tryChange writes a change if the guard allows it, and notes the outcome in it.
func (c *Client) tryChange(ctx context.Context, turn *guard.Turn, call transport.Call, p *pendingChange) {
	body := state.ReaderBody(p.Before, p.After)
	req, err := api.NewUpdateReaderRequest(c.baseURL, p.Before.ReaderID, body)
	if err != nil {
		p.err = err
		return
	}
	envelope, err := c.writeBack(ctx, turn, call, p.claim(), p.read, req)
	p.err = err
	if errors.Is(err, ErrOutcomeUnknown) {
		p.mayHaveRun = true
	}
	if err != nil {
		return
	}
	p.Applied = true
	p.Warnings = envelope.Warnings
	p.Information = envelope.Information
}
