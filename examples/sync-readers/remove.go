package main

// Copy this file beside sync.go, whose matching of titles and addresses it shares. With
// a matching of its own, it could remove each night someone whom the sync has just added.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

// removal takes one reader out of one group.
type removal struct {
	Reader api.Reader
	Group  api.ReaderGroup
	// KeepsScope is true if the list lacks the reader, whose own scope may still open content.
	KeepsScope bool
}

// planRemovals returns a removal for each member of an owned group whom the list does
// not put there. It writes nothing. Call it after syncReaders, whatever that returned.
//
// It plans nothing unless a group is owned, the list has a title, each title matches one
// group, each entry has an address, and each person is a reader in all of their groups.
// So one failing person holds back every removal, since a damaged row looks like a leaver.
func planRemovals(ctx context.Context, client *document360.Client, people []person, ownedTitles []string) ([]removal, error) {
	run := removalRun{syncRun: syncRun{client: client}}
	if err := run.readAndCheck(ctx, people, ownedTitles); err != nil {
		run.failures = append(run.failures, err)
	}
	if len(run.failures) > 0 {
		return nil, heldBackError(run.failures)
	}
	return run.removals(), nil
}

func heldBackError(causes []error) error {
	return fmt.Errorf("all removals are held back:\n%w", errors.Join(causes...))
}

// removalRun is one reading of the groups and the readers, matched with the list.
type removalRun struct {
	syncRun
	groups   []api.ReaderGroup
	ownedIDs []string
	readers  []api.Reader
	syncPlan *document360.Plan // what a sync would change in those readers; it is never applied
}

var (
	errNoOwnedGroup = errors.New("ownedTitles has no title: name the groups whose members the list decides")
	errNoTitle      = errors.New("the list has no group title: check that it was read whole, with its column of groups")
	errUnreadGroups = errors.New("the service lists this reader without associated_reader_groups: check the reader in the portal")
	errUnreadID     = errors.New("the service lists this group without reader_group_id: check the group in the portal")
)

// No advice may say to take someone off the list, as that makes them a leaver.
const (
	noReaderAdvice  = "see the sync's error, correct the row if it is wrong, and run again"
	notSyncedAdvice = "run again, and if this stays, see the sync's error or add them in the portal"
	limitAdvice     = "mend the list, or if each of these changes is right, raise the limit for this one run"
)

// readAndCheck notes each check that fails. It returns an error only if a listing fails.
func (r *removalRun) readAndCheck(ctx context.Context, people []person, ownedTitles []string) error {
	r.checkTitlesAreGiven(people, ownedTitles)
	if err := r.readAndMatch(ctx, people, ownedTitles); err != nil {
		return err
	}
	r.checkEveryoneIsSynced()
	return nil
}

func (r *removalRun) checkTitlesAreGiven(people []person, ownedTitles []string) {
	if !hasTitle(ownedTitles) {
		r.failures = append(r.failures, errNoOwnedGroup)
	}
	listHasTitle := slices.ContainsFunc(people, func(p person) bool { return hasTitle(p.Groups) })
	if !listHasTitle {
		r.failures = append(r.failures, errNoTitle)
	}
}

func hasTitle(titles []string) bool {
	return slices.ContainsFunc(titles, func(title string) bool { return trim(title) != "" })
}

// readAndMatch notes each title, entry, group and reader that it cannot match.
func (r *removalRun) readAndMatch(ctx context.Context, people []person, ownedTitles []string) error {
	var err error
	r.groups, err = r.listGroups(ctx)
	if err != nil {
		return err
	}
	r.checkGroupsHaveIDs()
	owned := person{Groups: ownedTitles} // As an entry, so that its titles are matched with the list's.
	groupIDs := r.matchTitles(r.groups, append([]person{owned}, people...))
	for _, title := range ownedTitles {
		r.ownedIDs = append(r.ownedIDs, groupIDs[trim(title)])
	}
	r.mergeByAddress(people, groupIDs)

	if err := r.readReaders(ctx); err != nil {
		return err
	}
	r.checkReadersHaveGroups()
	return nil
}

// checkGroupsHaveIDs is needed because the sync skips a group without one, as it does a blank title.
func (r *removalRun) checkGroupsHaveIDs() {
	for _, group := range r.groups {
		if group.ReaderGroupID == "" {
			r.failures = append(r.failures, fmt.Errorf("group %q: %w", group.Title, errUnreadID))
		}
	}
}

// readReaders plans the sync's own edit, which costs no more than a listing. So a preview
// learns of renames and refusals from the code that will write them.
func (r *removalRun) readReaders(ctx context.Context) error {
	var err error
	r.syncPlan, err = r.client.PlanEdits(ctx, func(current api.Reader, next *api.UpdateReaderRequest) error {
		r.readers = append(r.readers, current)
		return r.editKnownReader(current, next)
	})
	return err
}

func (r *removalRun) checkReadersHaveGroups() {
	for _, reader := range r.readers {
		if reader.AssociatedReaderGroups == nil { // A leaver would stay, and nobody would be told.
			r.failures = append(r.failures, readerError(reader.Email, errUnreadGroups))
		}
	}
}

// checkEveryoneIsSynced keeps a move that failed from leaving someone in neither group.
func (r *removalRun) checkEveryoneIsSynced() {
	for _, reader := range r.readers {
		var titles []string
		for _, group := range r.groupsToJoin(reader) {
			titles = append(titles, group.Title)
		}
		if len(titles) > 0 {
			err := fmt.Errorf("not yet in %q: %s", titles, notSyncedAdvice)
			r.failures = append(r.failures, readerError(reader.Email, err))
		}
	}
	for _, want := range r.wanted {
		if !want.exists {
			err := fmt.Errorf("no reader has this address: %s", noReaderAdvice)
			r.failures = append(r.failures, readerError(want.email, err))
		}
	}
}

// groupsToJoin returns the groups that the list gives one account, and that it is not in.
func (r *removalRun) groupsToJoin(reader api.Reader) []api.ReaderGroup {
	if reader.AssociatedReaderGroups == nil {
		return nil // They are not known, so the sync does not write this reader.
	}
	want := r.wantFor(reader)
	var groups []api.ReaderGroup
	for _, group := range r.groups {
		if belongsIn(want, group) && !isMember(reader, group) {
			groups = append(groups, group)
		}
	}
	return groups
}

func (r *removalRun) removals() []removal {
	var removals []removal
	for _, group := range r.groups {
		if r.isOwned(group) {
			removals = append(removals, r.removalsFrom(group)...)
		}
	}
	return removals
}

func (r *removalRun) isOwned(group api.ReaderGroup) bool {
	return slices.Contains(r.ownedIDs, group.ReaderGroupID)
}

func (r *removalRun) removalsFrom(group api.ReaderGroup) []removal {
	var removals []removal
	for _, reader := range r.readers {
		if !isMember(reader, group) {
			continue
		}
		want := r.wantFor(reader)
		if !belongsIn(want, group) {
			keepsScope := want == nil && mayHaveOwnGrants(reader)
			removals = append(removals, removal{Reader: reader, Group: group, KeepsScope: keepsScope})
		}
	}
	return removals
}

// mayHaveOwnGrants is also true for a scope that the service did not show.
func mayHaveOwnGrants(reader api.Reader) bool {
	return reader.AccessScope == nil || reader.AccessScope.AccessLevel != api.AccessLevelNone
}

// belongsIn reports whether the list puts a person in the group. want is nil if the list lacks them.
func belongsIn(want *wantedReader, group api.ReaderGroup) bool {
	return want != nil && slices.Contains(want.groupIDs, group.ReaderGroupID)
}

// isMember compares IDs as the client does: letter case counts, except in a GUID.
func isMember(reader api.Reader, group api.ReaderGroup) bool {
	return slices.ContainsFunc(reader.AssociatedReaderGroups, func(id string) bool {
		isSameGUID := strings.EqualFold(id, group.ReaderGroupID) && uuid.Validate(id) == nil
		return id == group.ReaderGroupID || isSameGUID
	})
}

// applyRemovals writes nothing if there are more removals than limit. The error names
// each group that failed, and the others go on. It also names each leaver who keeps a
// scope of their own. It does not check the plan again, so after a long review, plan again.
func applyRemovals(ctx context.Context, client *document360.Client, removals []removal, limit int) error {
	if err := checkRemovalLimit(removals, limit); err != nil {
		return err
	}

	var groups []api.ReaderGroup
	leavers := map[string][]api.Reader{} // by the group's ID
	for _, r := range removals {
		id := r.Group.ReaderGroupID
		if leavers[id] == nil {
			groups = append(groups, r.Group)
		}
		leavers[id] = append(leavers[id], r.Reader)
	}

	var failures []error
	for _, group := range groups {
		// Unlike an edit of each reader, this also works for one whose scope is opaque.
		err := client.RemoveGroupMembers(ctx, group.ReaderGroupID, leavers[group.ReaderGroupID]...)
		if err != nil {
			failures = append(failures, fmt.Errorf("group %q: %w", group.Title, err))
		}
	}
	failures = append(failures, keptScopeErrors(removals)...)
	return errors.Join(failures...)
}

// keptScopeErrors names each account once. It gives the ID, as an address can have two.
func keptScopeErrors(removals []removal) []error {
	var errs []error
	isNamed := map[string]bool{}
	for _, r := range removals {
		id := r.Reader.ReaderID
		if !r.KeepsScope || isNamed[id] {
			continue
		}
		isNamed[id] = true
		err := fmt.Errorf("is not on the list, but keeps a scope of their own: to end it, call EditReader with the ID %q "+
			"and set next.AccessScope to NoAccess(), which leaves it to any groups that they still have; "+
			"once they are out of the owned groups, no later night repeats this", id)
		errs = append(errs, readerError(r.Reader.Email, err))
	}
	return errs
}

func checkRemovalLimit(removals []removal, limit int) error {
	if len(removals) > limit {
		return fmt.Errorf("nobody was removed: the number of removals is %d, and the limit is %d: %s", len(removals), limit, limitAdvice)
	}
	return nil
}
