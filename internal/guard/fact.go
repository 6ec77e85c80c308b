package guard

import (
	"slices"
	"strings"

	"github.com/document360/document360/internal/state"
)

// Fact is what a read saw, or what a write sets, of one reader or one group.
type Fact struct {
	group     bool
	deleted   bool
	id        string   // empty while it is not known, as for an add
	addresses []string // in lower case; they stand in for an ID that is not known
	links     []string // the reader's groups or the group's members, sorted; nil says nothing of them
}

// Reader is the fact that a reader is in exactly these groups. Nil says nothing
// of the groups, and the ID or the address may be empty.
func Reader(id, address string, groups []string) Fact {
	f := Fact{id: state.Key(id), links: keys(groups)}
	if address != "" {
		f.addresses = []string{fold(address)}
	}
	return f
}

// Group is the fact that a group has exactly these members. Two nil lists say
// nothing of the members.
func Group(id string, readers, invited []string) Fact {
	if invited != nil {
		readers = append(append([]string{}, readers...), invited...)
	}
	return Fact{group: true, id: state.Key(id), links: keys(readers)}
}

// ReaderGone is the fact that a reader is deleted.
func ReaderGone(id string) Fact { return Fact{deleted: true, id: state.Key(id), links: []string{}} }

// GroupGone is the fact that a group is deleted.
func GroupGone(id string) Fact {
	return Fact{group: true, deleted: true, id: state.Key(id), links: []string{}}
}

// AddressesGone is the fact that the readers with these addresses are deleted.
func AddressesGone(addresses []string) Fact {
	f := ReaderGone("")
	for _, address := range addresses {
		f.addresses = append(f.addresses, fold(address))
	}
	return f
}

// DeletesReader reports whether a write shortens the list of readers.
func DeletesReader(f *Fact) bool { return f.deleted && !f.group }

// DeletesGroup reports whether a write shortens the list of groups.
func DeletesGroup(f *Fact) bool { return f.deleted && f.group }

// ShortensGroup returns a test of whether a write may take members out of a group.
func ShortensGroup(id string) func(*Fact) bool {
	id = state.Key(id)
	return func(f *Fact) bool { return f.links != nil && (f.group && f.id == id || !f.group && !f.has(id)) }
}

// clashes reports whether two facts may contradict each other. Membership is one
// fact with two sides, so a reader and a group clash just when they disagree on
// whether the one is in the other.
func (f *Fact) clashes(other *Fact) bool {
	switch {
	case f.group == other.group && f.id != "" && other.id != "":
		return f.id == other.id
	case f.group == other.group:
		return slices.ContainsFunc(f.addresses, func(a string) bool { return slices.Contains(other.addresses, a) })
	case f.group:
		return other.clashes(f)
	case f.links == nil || other.links == nil:
		return false
	case f.deleted && f.id == "": // It could be any of the members.
		return len(other.links) > 0
	}
	return f.has(other.id) != other.has(f.id)
}

func (f *Fact) has(id string) bool {
	_, found := slices.BinarySearch(f.links, id)
	return found
}

func keys(ids []string) []string {
	ids = slices.Clone(ids)
	for i, id := range ids {
		ids[i] = state.Key(id)
	}
	slices.Sort(ids)
	return ids
}

func fold(address string) string { return strings.ToLower(strings.TrimSpace(address)) }
