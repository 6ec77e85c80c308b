package paging

import (
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/reply"
	"github.com/document360/document360/internal/state"
)

// Group is a group's first page, with the members of every page in Value.
type Group struct {
	reply.Entry[api.ReaderGroup]
	// LacksReaders and LacksInvited say that a list was missing, as opposed to null.
	LacksReaders bool
	LacksInvited bool

	pageSize     int
	fetch        func(page int32) (reply.Entry[api.ReaderGroup], error)
	firstInvited []string   // the invited members on page 1
	pageKeys     [][]string // the keys of each page's members, as first fetched
}

// ReadGroup walks a group's members. The arguments are those of a [List].
func ReadGroup(pageSize int, lastRemoval func() uint64, fetch func(page int32) (reply.Entry[api.ReaderGroup], error)) (*Group, error) {
	g := &Group{pageSize: pageSize, fetch: fetch}
	list := List[member]{
		Size:        pageSize,
		Key:         member.key,
		Fetch:       g.fetchMembers,
		LastRemoval: lastRemoval,
		FitsOnePage: func() bool { return !g.isFull(0) },
	}
	if err := list.Each(g.addMember); err != nil {
		return nil, err
	}
	return g, nil
}

// ListedGroup returns a group whose members all came with its entry in the list of groups.
func ListedGroup(entry reply.Entry[api.ReaderGroup]) *Group {
	return &Group{Entry: entry, LacksReaders: lacksReaders(entry), LacksInvited: lacksInvited(entry)}
}

func lacksReaders(page reply.Entry[api.ReaderGroup]) bool {
	return page.Value.AssociatedReaders == nil && !page.Has("associated_readers")
}

func lacksInvited(page reply.Entry[api.ReaderGroup]) bool {
	return page.Value.AssociatedInvitedSSOUsers == nil && !page.Has("associated_invited_sso_users")
}

// PagesShifted fetches each full page again, and reports whether one has changed.
// If so, a member may have slipped between two pages unseen.
func (g *Group) PagesShifted() (bool, error) {
	for i, keys := range g.pageKeys {
		if !g.isFull(i) {
			continue
		}
		again, err := g.fetchMembers(int32(i + 1))
		if err != nil {
			return false, err
		}
		if !state.SameIDs(keys, keysOf(again)) {
			return true, nil
		}
	}
	return false, nil
}

// isFull reports whether the page at index i had no room left. The service may cap
// pages below the stated size, so one that new members follow is full too.
func (g *Group) isFull(i int) bool {
	if len(g.pageKeys[i]) >= g.pageSize {
		return true
	}
	if i+1 == len(g.pageKeys) {
		return false
	}
	return len(state.Without(g.pageKeys[i+1], g.pageKeys[i])) > 0
}

func (g *Group) fetchMembers(number int32) ([]member, error) {
	page, err := g.fetch(number)
	if err != nil {
		return nil, err
	}
	if g.pageKeys == nil {
		g.keepFirstPage(page)
	}

	invited := page.Value.AssociatedInvitedSSOUsers
	mayHoldInvited := number == 1 || len(g.firstInvited) >= g.pageSize
	if mayHoldInvited && lacksInvited(page) {
		g.LacksInvited = true
	}
	if number > 1 && len(invited) < g.pageSize && slices.Equal(invited, g.firstInvited) {
		invited = nil // The service may page only the readers, and repeat the invitations.
	}

	members := make([]member, 0, len(page.Value.AssociatedReaders)+len(invited))
	for _, id := range page.Value.AssociatedReaders {
		members = append(members, member{id: id})
	}
	for _, id := range invited {
		members = append(members, member{id: id, invited: true})
	}
	if int(number) > len(g.pageKeys) {
		g.pageKeys = append(g.pageKeys, keysOf(members))
	}
	return members, nil
}

// keepFirstPage takes all but the members, which addMember fills in.
func (g *Group) keepFirstPage(page reply.Entry[api.ReaderGroup]) {
	readers := page.Value.AssociatedReaders
	invited := page.Value.AssociatedInvitedSSOUsers
	g.Entry = page
	g.firstInvited = invited
	g.LacksReaders = lacksReaders(page)
	// Cutting a list to nothing leaves a nil one nil.
	g.Value.AssociatedReaders = readers[:0:0]
	g.Value.AssociatedInvitedSSOUsers = invited[:0:0]
}

func (g *Group) addMember(m member) bool {
	if m.invited {
		g.Value.AssociatedInvitedSSOUsers = append(g.Value.AssociatedInvitedSSOUsers, m.id)
	} else {
		g.Value.AssociatedReaders = append(g.Value.AssociatedReaders, m.id)
	}
	return true
}

type member struct {
	id      string
	invited bool
}

func (m member) key() string {
	if m.invited && m.id != "" {
		return "invited " + state.Key(m.id)
	}
	return state.Key(m.id)
}

func keysOf(members []member) []string {
	keys := make([]string, len(members))
	for i, m := range members {
		keys[i] = m.key()
	}
	return keys
}
