package document360test

import (
	"cmp"
	"net/http"
	"net/mail"
	"slices"
	"strconv"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

const (
	readersPerPage = 5000
	groupsPerPage  = 5

	noSuchReader = "The reader id is invalid."
	noSuchGroup  = "The reader group Id does not exist."
)

// An operation runs a valid request. It returns the result, or the message of a 400.
type operation func(s *store, r *http.Request, body []byte) (result any, problem string)

var operations = map[string]operation{
	"listReaders":       listReaders,
	"addReader":         withBody(addReader),
	"updateReader":      withBody(updateReader),
	"deleteReader":      deleteReader,
	"deleteJWTReaders":  deleteJWTReaders,
	"listReaderGroups":  listReaderGroups,
	"addReaderGroup":    withBody(addReaderGroup),
	"getReaderGroup":    getReaderGroup,
	"updateReaderGroup": withBody(updateReaderGroup),
	"deleteReaderGroup": deleteReaderGroup,

	"listProjectVersions": listProjectVersions,
	"listCategories":      listCategories,
	"listTeamAccounts":    listTeamAccounts,
}

// page returns the part of items that r asks for.
func page[T any](items []T, size int, r *http.Request) []T {
	n, _ := strconv.Atoi(r.URL.Query().Get("offSet"))
	return window(items, max(n-1, 0)*size, size)
}

// window never returns nil.
func window[T any](items []T, skip, size int) []T {
	start := min(len(items), skip)
	return append([]T{}, items[start:min(len(items), start+size)]...)
}

func set[T any](field, value *T) {
	if value != nil {
		*field = *value
	}
}

func listReaders(s *store, r *http.Request, _ []byte) (any, string) {
	readers := s.readers
	if search := strings.ToLower(r.URL.Query().Get("searchEmail")); search != "" {
		readers = slices.DeleteFunc(slices.Clone(readers), func(reader *api.Reader) bool {
			return !strings.Contains(strings.ToLower(reader.Email), search)
		})
	}
	return page(readers, readersPerPage, r), ""
}

func addReader(s *store, _ *http.Request, req api.AddReaderRequest) (any, string) {
	if address, err := mail.ParseAddress(req.EmailID); err != nil || address.Address != req.EmailID {
		return nil, "The email_id is not an email address."
	}
	if problem := cmp.Or(s.checkAccount(req.InvitedBy), s.checkScope(req.AccessScope)); problem != "" {
		return nil, problem
	}
	reader := api.Reader{Email: req.EmailID, AssociatedReaderGroups: req.AssociatedReaderGroups, AccessScope: req.AccessScope}
	set(&reader.FirstName, req.FirstName)
	set(&reader.LastName, req.LastName)
	set(&reader.IsInviteSSOUser, req.IsSSOUser)
	return s.putReader(reader), ""
}

func updateReader(s *store, r *http.Request, req api.UpdateReaderRequest) (any, string) {
	reader := s.reader(r.PathValue("readerId"))
	if reader == nil || reader.IsInviteSSOUser != (req.IsInvitationID != nil && *req.IsInvitationID) {
		return nil, noSuchReader
	}
	if problem := s.checkScope(req.AccessScope); problem != "" {
		return nil, problem
	}
	set(&reader.FirstName, req.FirstName)
	set(&reader.LastName, req.LastName)
	reader.AssociatedReaderGroups, reader.AccessScope = req.AssociatedReaderGroups, req.AccessScope
	return nil, ""
}

func deleteReader(s *store, r *http.Request, _ []byte) (any, string) {
	id := r.PathValue("readerId")
	if !s.dropReaders(func(reader *api.Reader) bool { return state.SameID(reader.ReaderID, id) }) {
		return nil, noSuchReader
	}
	return nil, ""
}

// deleteJWTReaders treats every reader as a JWT reader, as a listing shows no difference.
func deleteJWTReaders(s *store, r *http.Request, _ []byte) (any, string) {
	emails := r.URL.Query()["emailIds"]
	if !s.dropReaders(func(reader *api.Reader) bool {
		return slices.ContainsFunc(emails, func(email string) bool { return strings.EqualFold(email, reader.Email) })
	}) {
		return nil, "Failed to delete JWT readers."
	}
	return nil, ""
}

func listReaderGroups(s *store, r *http.Request, _ []byte) (any, string) {
	exclude, _ := strconv.ParseBool(r.URL.Query().Get("excludeReaders"))
	groups := page(s.groups, groupsPerPage, r)
	if !exclude {
		for i, g := range groups {
			full := s.withMembers(*g)
			full.AssociatedReaders = full.AssociatedReaders[:min(len(full.AssociatedReaders), readersPerPage)]
			groups[i] = &full
		}
	}
	return groups, ""
}

func getReaderGroup(s *store, r *http.Request, _ []byte) (any, string) {
	stored := s.group(r.PathValue("groupId"))
	if stored == nil {
		return nil, noSuchGroup
	}
	g := s.withMembers(*stored)
	g.AssociatedReaders = page(g.AssociatedReaders, readersPerPage, r)
	g.AssociatedInvitedSSOUsers = page(g.AssociatedInvitedSSOUsers, readersPerPage, r)
	return g, ""
}

// addReaderGroup reads its body as an update of an empty group.
func addReaderGroup(s *store, _ *http.Request, req api.UpdateReaderGroupRequest) (any, string) {
	id := s.orNewID("")
	return id, s.saveGroup(api.ReaderGroup{ReaderGroupID: id}, req)
}

func updateReaderGroup(s *store, r *http.Request, req api.UpdateReaderGroupRequest) (any, string) {
	g := s.group(r.PathValue("groupId"))
	if g == nil {
		return nil, noSuchGroup
	}
	return false, s.saveGroup(*g, req) // The vendor's example of a success has result false.
}

func (s *store) saveGroup(g api.ReaderGroup, req api.UpdateReaderGroupRequest) (problem string) {
	if slices.ContainsFunc(s.groups, func(other *api.ReaderGroup) bool {
		return other.Title == req.Title && other.ReaderGroupID != g.ReaderGroupID
	}) {
		return "Title Name already exists. Title has to be unique."
	}
	if problem := s.checkScope(req.AccessScope); problem != "" {
		return problem
	}
	lists := map[bool][]string{false: req.AssociatedReaders, true: req.AssociatedInvitedSSOUsers}
	members := map[string]bool{}
	for invited, ids := range lists {
		for _, id := range ids {
			if reader := s.reader(id); reader == nil || reader.IsInviteSSOUser != invited {
				return noSuchReader
			}
			members[state.Key(id)] = true
		}
	}

	g.Title, g.AccessScope = req.Title, req.AccessScope
	set(&g.Description, req.Description)
	s.putGroup(g)
	for _, reader := range s.readers {
		if lists[reader.IsInviteSSOUser] != nil {
			setMember(reader, g.ReaderGroupID, members[state.Key(reader.ReaderID)])
		}
	}
	return ""
}

func deleteReaderGroup(s *store, r *http.Request, _ []byte) (any, string) {
	g := s.group(r.PathValue("groupId"))
	if g == nil {
		return nil, noSuchGroup
	}
	s.groups = slices.DeleteFunc(s.groups, func(other *api.ReaderGroup) bool { return other == g })
	for _, reader := range s.readers {
		setMember(reader, g.ReaderGroupID, false)
	}
	return nil, ""
}
