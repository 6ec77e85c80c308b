package document360test

import (
	"fmt"
	"slices"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

// store keeps membership on the readers alone, so that a reader's groups and a
// group's members cannot disagree.
type store struct {
	readers []*api.Reader
	byID    map[string]*api.Reader
	groups  []*api.ReaderGroup
	lastID  int
	lookups
}

// SeedReaders stores copies of readers, unchecked, each in place of any with its
// ID. A reader without an ID gets one. Give a reader an AccessScope if it is to be
// edited, since edits refuse a missing one with [document360.ErrOpaqueScope].
func (f *Fake) SeedReaders(readers ...api.Reader) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, r := range readers {
		f.store.putReader(state.CopyReader(r))
	}
}

// SeedGroups stores copies of groups, unchecked, each in place of any with its
// ID. A group without an ID gets one. The members it lists join those readers
// who already name it, and one that is not yet a reader becomes one with no access.
func (f *Fake) SeedGroups(groups ...api.ReaderGroup) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, g := range groups {
		id := f.store.putGroup(state.CopyGroup(g))
		for i, member := range slices.Concat(g.AssociatedReaders, g.AssociatedInvitedSSOUsers) {
			if f.store.reader(member) == nil {
				member = f.store.putReader(api.Reader{
					ReaderID: member, AccessScope: document360.NoAccess(), IsInviteSSOUser: i >= len(g.AssociatedReaders),
				})
			}
			setMember(f.store.reader(member), id, true)
		}
	}
}

// Reader returns a copy of one reader, and whether it exists.
func (f *Fake) Reader(id string) (api.Reader, bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if r := f.store.reader(id); r != nil {
		return state.CopyReader(*r), true
	}
	return api.Reader{}, false
}

// Readers returns copies of all readers, oldest first.
func (f *Fake) Readers() []api.Reader {
	f.mu.Lock()
	defer f.mu.Unlock()
	readers := make([]api.Reader, len(f.store.readers))
	for i, r := range f.store.readers {
		readers[i] = state.CopyReader(*r)
	}
	return readers
}

// Group returns a copy of one group with all its members, and whether it exists.
func (f *Fake) Group(id string) (api.ReaderGroup, bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if g := f.store.group(id); g != nil {
		return f.store.withMembers(*g), true
	}
	return api.ReaderGroup{}, false
}

func (s *store) orNewID(id string) string {
	if id != "" {
		return id
	}
	s.lastID++
	return fmt.Sprintf("00000000-0000-4000-8000-%012d", s.lastID)
}

func (s *store) reader(id string) *api.Reader { return s.byID[state.Key(id)] }

func (s *store) putReader(r api.Reader) (id string) {
	r.ReaderID = s.orNewID(r.ReaderID)
	if old := s.reader(r.ReaderID); old != nil {
		*old = r
	} else {
		s.readers, s.byID[state.Key(r.ReaderID)] = append(s.readers, &r), &r
	}
	return r.ReaderID
}

func (s *store) dropReaders(drop func(*api.Reader) bool) (dropped bool) {
	s.readers = slices.DeleteFunc(s.readers, func(r *api.Reader) bool {
		if !drop(r) {
			return false
		}
		delete(s.byID, state.Key(r.ReaderID))
		dropped = true
		return true
	})
	return dropped
}

func (s *store) group(id string) *api.ReaderGroup {
	for _, g := range s.groups {
		if state.SameID(g.ReaderGroupID, id) {
			return g
		}
	}
	return nil
}

func (s *store) putGroup(g api.ReaderGroup) (id string) {
	g.ReaderGroupID = s.orNewID(g.ReaderGroupID)
	g.AssociatedReaders, g.AssociatedInvitedSSOUsers = []string{}, []string{}
	if old := s.group(g.ReaderGroupID); old != nil {
		*old = g
	} else {
		s.groups = append(s.groups, &g)
	}
	return g.ReaderGroupID
}

func (s *store) withMembers(g api.ReaderGroup) api.ReaderGroup {
	g = state.CopyGroup(g)
	for _, r := range s.readers {
		switch {
		case !slices.ContainsFunc(r.AssociatedReaderGroups, is(g.ReaderGroupID)):
		case r.IsInviteSSOUser:
			g.AssociatedInvitedSSOUsers = append(g.AssociatedInvitedSSOUsers, r.ReaderID)
		default:
			g.AssociatedReaders = append(g.AssociatedReaders, r.ReaderID)
		}
	}
	return g
}

func setMember(r *api.Reader, groupID string, member bool) {
	if !member {
		r.AssociatedReaderGroups = slices.DeleteFunc(r.AssociatedReaderGroups, is(groupID))
	} else if !slices.ContainsFunc(r.AssociatedReaderGroups, is(groupID)) {
		r.AssociatedReaderGroups = append(r.AssociatedReaderGroups, groupID)
	}
}

func is(id string) func(string) bool {
	return func(other string) bool { return state.SameID(id, other) }
}
