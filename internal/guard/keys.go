package guard

import (
	"slices"

	"github.com/document360/document360/internal/state"
)

// Key names something that a write can change.
type Key string

// A write changes one of these if it may take an item out of such a list, which
// moves later items between pages. Only listings watch them; no claim needs them.
const (
	ReaderList  Key = "the list of readers"
	GroupList   Key = "the list of groups"
	MemberLists Key = "the lists of members"
)

func (k Key) isList() bool { return k == ReaderList || k == GroupList || k == MemberLists }

func reader(id string) Key { return Key("reader " + state.Key(id)) }

func group(id string) Key { return Key("group " + state.Key(id)) }

// address stands for who has the address, if anyone.
func address(email string) Key { return Key("address " + state.AddressKey(email)) }

// A membership has two sides, so a write that alters one changes both the reader
// and the group. But a write that replaces a list unread cannot name those who
// drop out of it. It changes one of the next three keys instead, and an edit on
// the other side needs that key.

func groupsOf(readerID string) Key { return Key("the groups of " + state.Key(readerID)) }

func membersOf(groupID string) Key { return Key("the members of " + state.Key(groupID)) }

// groupsOfSomeone is groupsOf for a reader who is known only by address.
const groupsOfSomeone Key = "someone's groups"

func each(key func(string) Key, ids []string) []Key {
	keys := make([]Key, len(ids))
	for i, id := range ids {
		keys[i] = key(id)
	}
	return keys
}

// keySet is sorted, and never changed once it is made.
type keySet []Key

func (s keySet) with(keys ...Key) keySet {
	if len(keys) == 0 {
		return s
	}
	all := make(keySet, 0, len(s)+len(keys))
	all = append(all, s...)
	all = append(all, keys...)
	slices.Sort(all)
	return slices.Compact(all)
}

func (s keySet) has(key Key) bool {
	_, found := slices.BinarySearch(s, key)
	return found
}

func (s keySet) overlaps(other keySet) bool {
	if len(s) > len(other) {
		return other.overlaps(s) // A group's set may be thousands long.
	}
	return slices.ContainsFunc(s, other.has)
}
