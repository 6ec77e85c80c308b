package guard

import (
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/state"
)

// Claim says what a call needs left alone, and what it changes. This file holds
// the claim of every call. Keep them precise: one that is too wide makes unrelated
// calls wait, and spends quota on reading again.
type Claim struct {
	needs   keySet
	changes keySet
}

// clashes reports whether either claim changes what the other needs.
func (c Claim) clashes(other Claim) bool {
	return c.changes.overlaps(other.needs) || other.changes.overlaps(c.needs)
}

// exclusive returns the claim that both needs and changes the keys.
func exclusive(keys ...Key) Claim {
	set := keySet{}.with(keys...)
	return Claim{needs: set, changes: set}
}

func (c Claim) needing(keys ...Key) Claim {
	c.needs = c.needs.with(keys...)
	return c
}

func (c Claim) changing(keys ...Key) Claim {
	c.changes = c.changes.with(keys...)
	return c
}

func (c Claim) plus(other Claim) Claim { return c.needing(other.needs...).changing(other.changes...) }

// Writes that rest on no read.

// AddReader is the claim to add a reader to the project and to some groups.
func AddReader(email string, groupIDs []string) Claim {
	return exclusive(address(email)).changing(each(group, groupIDs)...)
}

// UpdateReader is the claim to replace a reader, groups and all.
func UpdateReader(id string, groupIDs []string) Claim {
	memberships := append(each(group, groupIDs), groupsOf(id), MemberLists)
	return exclusive(reader(id)).changing(memberships...)
}

// DeleteReader is the claim to delete a reader.
func DeleteReader(id string) Claim {
	return exclusive(reader(id)).changing(groupsOf(id), ReaderList, MemberLists)
}

// DeleteAddresses is the claim to delete whoever has the addresses.
func DeleteAddresses(emails []string) Claim {
	return exclusive(each(address, emails)...).changing(groupsOfSomeone, ReaderList, MemberLists)
}

// AddGroup is the claim to add a group with some members.
func AddGroup(memberIDs []string) Claim {
	return Claim{}.changing(each(reader, memberIDs)...)
}

// UpdateGroup is the claim to replace a group, members and all.
func UpdateGroup(id string, memberIDs []string) Claim {
	return exclusive(group(id)).changing(membersOf(id), MemberLists).changing(each(reader, memberIDs)...)
}

// DeleteGroup is the claim to delete a group.
func DeleteGroup(id string) Claim {
	return exclusive(group(id)).changing(membersOf(id), GroupList)
}

// An edit learns more at each step, so it has three claims: one before its read,
// one after, and one for its write.

// BeforeReaderRead is the claim of an edit that knows only how the caller named the reader.
func BeforeReaderRead(emailOrID string) Claim {
	if check.IsAddress(emailOrID) {
		return exclusive(address(emailOrID))
	}
	return exclusive(reader(emailOrID))
}

// AfterReaderRead is the claim of an edit that has read r.
func AfterReaderRead(r api.Reader) Claim {
	return exclusive(reader(r.ReaderID)).needing(address(r.Email)).needing(each(membersOf, r.AssociatedReaderGroups)...)
}

// ReaderWriteBack is the claim to write r back with these groups.
func ReaderWriteBack(r api.Reader, groupIDs []string) Claim {
	return AfterReaderRead(r).plus(alterMemberships(group, r.AssociatedReaderGroups, groupIDs))
}

// BeforeGroupRead is the claim of an edit that is yet to read a group. A member
// call already knows the readers that it is about.
func BeforeGroupRead(id string, readerIDs ...string) Claim {
	return exclusive(group(id)).changing(each(reader, readerIDs)...)
}

// AfterGroupRead is the claim of an edit that has read a group with these members.
func AfterGroupRead(id string, memberIDs []string) Claim {
	claim := exclusive(group(id))
	if len(memberIDs) == 0 {
		return claim
	}
	return claim.needing(groupsOfSomeone).needing(each(groupsOf, memberIDs)...)
}

// GroupWriteBack is the claim to write a group back with other members.
func GroupWriteBack(id string, before, after []string) Claim {
	return AfterGroupRead(id, slices.Concat(before, after)).plus(alterMemberships(reader, before, after))
}

// alterMemberships changes the key of each ID that joins or leaves a list.
func alterMemberships(key func(string) Key, before, after []string) Claim {
	joining := state.Without(after, before)
	leaving := state.Without(before, after)
	claim := Claim{}.changing(each(key, joining)...).changing(each(key, leaving)...)
	if len(leaving) > 0 {
		return claim.changing(MemberLists)
	}
	return claim
}
