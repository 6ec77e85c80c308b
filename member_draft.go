package document360

import (
	"fmt"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/state"
)

// memberDraft is a group's members as a run of member calls leaves them. Its maps
// are keyed by state.Key of a reader's ID.
type memberDraft struct {
	group      groupRead
	unwritable error // why the group cannot be written back, if so

	wasMember map[string]bool // at the read
	isMember  map[string]bool
	altered   map[string]bool // some call has added or removed the reader
	postponed map[string]bool // a call about the reader waits for the next write
	newcomers []api.Reader
}

func newMemberDraft(group groupRead) *memberDraft {
	current := group.asUpdate()
	d := &memberDraft{
		group:      group,
		unwritable: group.checkWritable(current),
		wasMember:  map[string]bool{},
		isMember:   map[string]bool{},
		altered:    map[string]bool{},
		postponed:  map[string]bool{},
	}
	for _, id := range allMembers(current) {
		d.wasMember[state.Key(id)] = true
		d.isMember[state.Key(id)] = true
	}
	return d
}

// mustPostpone reports a call that removes a newcomer of this very write. The two
// would cancel out, and the add would succeed even for a reader who does not exist.
// To keep the order, later calls about the same readers wait with it.
func (d *memberDraft) mustPostpone(call *memberCall) bool {
	for _, r := range call.readers {
		key := state.Key(r.ReaderID)
		isNewcomer := d.isMember[key] && !d.wasMember[key]
		if d.postponed[key] || (isNewcomer && !call.isAdd) {
			return true
		}
	}
	return false
}

func (d *memberDraft) postpone(call *memberCall) {
	for _, r := range call.readers {
		d.postponed[state.Key(r.ReaderID)] = true
	}
}

// needsWrite reports whether the call's result depends on the write: it alters
// the draft, or asks for what an earlier call has put there.
func (d *memberDraft) needsWrite(call *memberCall) bool {
	for _, r := range call.readers {
		key := state.Key(r.ReaderID)
		if d.isMember[key] != call.isAdd || d.altered[key] {
			return true
		}
	}
	return false
}

// check says why the call must fail, if it must.
func (d *memberDraft) check(call *memberCall) error {
	if err := call.soleWrite.lastingRefusal(d.group); err != nil {
		return err
	}
	if d.group.LacksReaders {
		return unreadMembers("associated_readers")
	}
	if err := d.checkRemovedIDs(call); err != nil {
		return err
	}
	if d.group.LacksInvited && d.touchesInvited(call) {
		return unreadMembers("associated_invited_sso_users")
	}
	if d.needsWrite(call) {
		return d.unwritable
	}
	return nil
}

// checkRemovedIDs refuses an ID that is probably a mistake. The service would
// never see it, so the removal would pass for done.
func (d *memberDraft) checkRemovedIDs(call *memberCall) error {
	if call.isAdd {
		return nil
	}
	var p check.Problems
	for i, r := range call.readers {
		mistake := check.MistakenReaderID(r.ReaderID)
		if r.Email != "" {
			mistake = check.MistakenID(r.ReaderID) // The caller has told the ID from the address.
		}
		if mistake != "" && !d.wasMember[state.Key(r.ReaderID)] {
			p.Add(fmt.Sprintf("readers[%d].reader_id", i), "is no member, and "+mistake)
		}
	}
	return validationError(p)
}

func (d *memberDraft) touchesInvited(call *memberCall) bool {
	return slices.ContainsFunc(call.readers, func(r api.Reader) bool {
		isInAlready := call.isAdd && d.isMember[state.Key(r.ReaderID)]
		return r.IsInviteSSOUser && !isInAlready
	})
}

func (d *memberDraft) apply(call *memberCall) {
	for _, r := range call.readers {
		key := state.Key(r.ReaderID)
		if d.isMember[key] == call.isAdd {
			continue
		}
		d.isMember[key] = call.isAdd
		d.altered[key] = true
		if !d.wasMember[key] {
			d.newcomers = append(d.newcomers, r)
		}
	}
}

// update returns the request that makes the group as drafted.
func (d *memberDraft) update() api.UpdateReaderGroupRequest {
	next := d.group.asUpdate()
	var leaving []string
	for _, id := range allMembers(next) {
		if !d.isMember[state.Key(id)] {
			leaving = append(leaving, id)
		}
	}
	next.AssociatedReaders = state.Without(next.AssociatedReaders, leaving)
	if !d.group.LacksInvited {
		next.AssociatedInvitedSSOUsers = state.Without(next.AssociatedInvitedSSOUsers, leaving)
	}
	for _, r := range d.newcomers {
		if r.IsInviteSSOUser {
			next.AssociatedInvitedSSOUsers = append(next.AssociatedInvitedSSOUsers, r.ReaderID)
		} else {
			next.AssociatedReaders = append(next.AssociatedReaders, r.ReaderID)
		}
	}
	return next
}
