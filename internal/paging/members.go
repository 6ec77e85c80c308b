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
	// NoReaders and NoInvited say that a list was missing, as opposed to null.
	NoReaders, NoInvited bool

	size         int
	fetch        func(page int32) (reply.Entry[api.ReaderGroup], error)
	firstInvited []string
	pages        [][]member // as first fetched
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

// ReadGroup walks a group's members. The arguments are those of a [List].
func ReadGroup(size int, watch func() func() bool, fetch func(page int32) (reply.Entry[api.ReaderGroup], error)) (*Group, error) {
	g := &Group{size: size, fetch: fetch}
	list := List[member]{Size: size, Key: member.key, Fetch: g.page}
	if watch != nil {
		list.Watch = func() func() bool {
			shifted := watch()
			return func() bool { return g.filled(0) && shifted() } // Within one page, nobody can slip.
		}
	}
	return g, list.Each(func(m member) bool {
		if m.invited {
			g.Value.AssociatedInvitedSSOUsers = append(g.Value.AssociatedInvitedSSOUsers, m.id)
		} else {
			g.Value.AssociatedReaders = append(g.Value.AssociatedReaders, m.id)
		}
		return true
	})
}

// Torn fetches each filled page again, and reports whether one has changed. If
// so, a member may have slipped between two pages unseen.
func (g *Group) Torn() (bool, error) {
	for i, first := range g.pages {
		if !g.filled(i) {
			continue
		}
		if again, err := g.page(int32(i + 1)); err != nil || !state.SameIDs(keys(first), keys(again)) {
			return true, err
		}
	}
	return false, nil
}

// filled allows for a service that caps its pages below the stated size.
func (g *Group) filled(i int) bool {
	return len(g.pages[i]) >= g.size || i+1 < len(g.pages) && len(state.Without(keys(g.pages[i+1]), keys(g.pages[i]))) > 0
}

func (g *Group) page(number int32) ([]member, error) {
	part, err := g.fetch(number)
	if err != nil {
		return nil, err
	}
	readers, invited := part.Value.AssociatedReaders, part.Value.AssociatedInvitedSSOUsers
	if g.pages == nil {
		g.Entry, g.firstInvited = part, invited
		g.Value.AssociatedReaders, g.Value.AssociatedInvitedSSOUsers = readers[:0:0], invited[:0:0]
		g.NoReaders = readers == nil && !part.Has("associated_readers")
	}
	if number == 1 || len(g.firstInvited) >= g.size {
		g.NoInvited = g.NoInvited || invited == nil && !part.Has("associated_invited_sso_users")
	}
	if number > 1 && len(invited) < g.size && slices.Equal(invited, g.firstInvited) {
		invited = nil // The service may page only the readers, and repeat the invitations.
	}
	members := make([]member, 0, len(readers)+len(invited))
	for i, id := range slices.Concat(readers, invited) {
		members = append(members, member{id, i >= len(readers)})
	}
	if int(number) > len(g.pages) {
		g.pages = append(g.pages, members)
	}
	return members, nil
}

func keys(members []member) []string {
	keys := make([]string, len(members))
	for i, m := range members {
		keys[i] = m.key()
	}
	return keys
}
