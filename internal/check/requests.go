package check

import (
	"fmt"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

// NewReader checks a request to add a reader. It leaves [MistakenAddress] to the caller.
func (p *Problems) NewReader(req api.AddReaderRequest) {
	at := strings.LastIndex(req.EmailID, "@")
	if at < 0 || Blank(req.EmailID[:at]) || Blank(req.EmailID[at+1:]) {
		p.Add("email_id", "is not an email address: pass one like ada@example.com")
	}
	p.Text("email_id", req.EmailID)
	if Blank(req.InvitedBy) {
		p.Add("invited_by", "is blank: pass the ID of a team account")
	}
	p.StoredID("invited_by", req.InvitedBy)
	p.Entries("associated_reader_groups", req.AssociatedReaderGroups)
	p.scope(req.AccessScope, addReaderAdvice)

	rest := req // without the two texts that have rules of their own
	rest.EmailID = ""
	rest.InvitedBy = ""
	p.requestTexts(rest)
}

// Reader checks an update that the caller wrote.
func (p *Problems) Reader(readerID string, req api.UpdateReaderRequest) {
	p.readerFields(readerID, req)
	p.scope(req.AccessScope, updateReaderAdvice)
	p.requestTexts(req)
}

// EditedReader checks what an edit made of a reader.
func (p *Problems) EditedReader(readerID string, was, now api.UpdateReaderRequest) {
	p.readerFields(readerID, now)
	p.editedScope(was.AccessScope, now.AccessScope, editReaderAdvice(was.AccessScope))
	p.editedTexts(was, now)
}

func (p *Problems) readerFields(readerID string, req api.UpdateReaderRequest) {
	p.ID("readerId", readerID)
	if req.AssociatedReaderGroups == nil {
		p.Add("associated_reader_groups", "is nil: pass the groups to keep, or an empty slice to remove them all")
	}
	p.Entries("associated_reader_groups", req.AssociatedReaderGroups)
	if t := req.SSOUserType; t != nil && !t.Valid() {
		p.Add("sso_user_type", fmt.Sprintf("is %d: use an api.SSOUserType constant", *t))
	}
}

// NewGroup checks a request to add a group.
func (p *Problems) NewGroup(req api.AddReaderGroupRequest) {
	p.groupFields(api.UpdateReaderGroupRequest{
		Title:                     req.Title,
		AssociatedReaders:         req.AssociatedReaders,
		AssociatedInvitedSSOUsers: req.AssociatedInvitedSSOUsers,
	})
	p.scope(req.AccessScope, addGroupAdvice)
	p.requestTexts(req)
}

// Group checks a group that the caller wrote.
func (p *Problems) Group(req api.UpdateReaderGroupRequest) {
	p.groupFields(req)
	p.nilMembers(req)
	p.scope(req.AccessScope, updateGroupAdvice)
	p.requestTexts(req)
}

// nilMembers refuses a list that would be left out, since that may empty the group.
func (p *Problems) nilMembers(req api.UpdateReaderGroupRequest) {
	const fix = "to keep the members, use EditReaderGroup; to remove them all, pass an empty slice"
	switch {
	case req.AssociatedReaders == nil && req.AssociatedInvitedSSOUsers == nil:
		p.Add("associated_readers", "is nil, and so is associated_invited_sso_users: "+fix)
	case req.AssociatedReaders == nil:
		p.Add("associated_readers", "is nil: "+fix)
	case req.AssociatedInvitedSSOUsers == nil:
		p.Add("associated_invited_sso_users", "is nil: "+fix)
	}
}

func (p *Problems) groupFields(req api.UpdateReaderGroupRequest) {
	p.title(req.Title)
	p.Entries("associated_readers", req.AssociatedReaders)
	p.Entries("associated_invited_sso_users", req.AssociatedInvitedSSOUsers)
}

// EditedGroup checks what an edit made of a group. A title that the service
// holds already may have any punctuation. A list that is nil in was went unread.
func (p *Problems) EditedGroup(was, now api.UpdateReaderGroupRequest) {
	if now.Title != was.Title {
		p.title(now.Title)
	} else if Blank(now.Title) {
		p.Add("title", "is blank in the service: give the group one first")
	}
	p.editedMembers("associated_readers", was.AssociatedReaders, now.AssociatedReaders)
	p.editedMembers("associated_invited_sso_users", was.AssociatedInvitedSSOUsers, now.AssociatedInvitedSSOUsers)
	p.editedScope(was.AccessScope, now.AccessScope, editGroupAdvice)
	p.editedTexts(was, now)
}

// PlannedMembers refuses a group plan's change to the members. A planned join would
// let back in someone who was offboarded during the review.
func (p *Problems) PlannedMembers(was, now api.UpdateReaderGroupRequest) {
	const problem = "is changed, which a group plan does not do: leave it as it was, " +
		"and change the readers' groups with PlanEdits, which checks each reader again"
	if !state.SameIDs(was.AssociatedReaders, now.AssociatedReaders) {
		p.Add("associated_readers", problem)
	}
	if !state.SameIDs(was.AssociatedInvitedSSOUsers, now.AssociatedInvitedSSOUsers) {
		p.Add("associated_invited_sso_users", problem)
	}
}

func (p *Problems) editedMembers(list string, was, now []string) {
	if now == nil && was != nil {
		p.Add(list, "is nil: pass the members to keep, or an empty slice to remove them all")
	}
	p.Entries(list, now)
}

func (p *Problems) title(title string) {
	if Blank(title) {
		p.Add("title", "is blank: name the group")
		return
	}
	if at := strings.IndexAny(title, titleForbidden); at >= 0 {
		p.Add("title", fmt.Sprintf("holds %q: leave out all of %s", title[at], titleForbidden))
	}
}

// titleForbidden is what the pattern of GroupTitle in the spec excludes.
const titleForbidden = "~`!@#$%^&*)(+=|][{};:?/>'.,"
