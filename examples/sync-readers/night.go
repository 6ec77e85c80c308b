package main

// Copy this file beside sync.go and remove.go. It reads and matches with their code,
// so that a preview cannot differ from its night.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

// preview is what a night would do to people's access if every write succeeded.
type preview struct {
	NewReaders []string // addresses
	Joins      []join   // of new and known readers
	Removals   []removal
	Problems   []error // any of these holds back the removals, which are still listed
}

// join puts one account into one group.
type join struct {
	Email string
	Group api.ReaderGroup
}

// previewNight is the dry run. It writes nothing, and returns an error only if a listing
// fails. It does not cover names.
//
// The problems are the checks of planRemovals that fail, except that people are not synced
// yet. With no owned title a night only adds, so it needs no title in the list either.
func previewNight(ctx context.Context, client *document360.Client, people []person, ownedTitles []string) (preview, error) {
	run := removalRun{syncRun: syncRun{client: client}}
	if hasTitle(ownedTitles) {
		run.checkTitlesAreGiven(people, ownedTitles)
	}
	if err := run.readAndMatch(ctx, people, ownedTitles); err != nil {
		return preview{}, err
	}

	p := preview{Removals: run.removals(), Problems: run.failures}
	for _, reader := range run.readers {
		p.Joins = append(p.Joins, run.joinsOf(reader)...)
	}
	for _, want := range run.wanted {
		if want.exists {
			continue
		}
		p.NewReaders = append(p.NewReaders, want.email)
		// A new reader starts in no group. Nil would mean that the groups are not known.
		newReader := api.Reader{Email: want.email, AssociatedReaderGroups: []string{}}
		p.Joins = append(p.Joins, run.joinsOf(newReader)...)
	}
	return p, nil
}

func (r *removalRun) joinsOf(reader api.Reader) []join {
	var joins []join
	for _, group := range r.groupsToJoin(reader) {
		joins = append(joins, join{Email: reader.Email, Group: group})
	}
	return joins
}

// String gives the counts, and then the problems, the removals and the additions, one to
// a line. It quotes each address and title, so that an invisible character shows.
func (p preview) String() string {
	lines := []string{fmt.Sprintf("Problems: %d, removals: %d, additions: %d (new readers: %d, joins: %d)",
		len(p.Problems), len(p.Removals), p.additions(), len(p.NewReaders), len(p.Joins))}
	for _, problem := range p.Problems {
		lines = append(lines, fmt.Sprintf("  problem: %v", problem))
	}
	for _, r := range p.Removals {
		lines = append(lines, fmt.Sprintf("  %q leaves %q", r.Reader.Email, r.Group.Title))
	}
	for _, email := range p.NewReaders {
		lines = append(lines, fmt.Sprintf("  %q becomes a reader", email))
	}
	for _, j := range p.Joins {
		lines = append(lines, fmt.Sprintf("  %q joins %q", j.Email, j.Group.Title))
	}
	return strings.Join(lines, "\n")
}

func (p preview) additions() int { return len(p.NewReaders) + len(p.Joins) }

func (p preview) isEmpty() bool {
	return p.additions() == 0 && len(p.Removals) == 0 && len(p.Problems) == 0
}

func (p preview) shows(planned removal) bool {
	return slices.ContainsFunc(p.Removals, func(shown removal) bool {
		isSameReader := shown.Reader.ReaderID == planned.Reader.ReaderID
		return isSameReader && shown.Group.ReaderGroupID == planned.Group.ReaderGroupID
	})
}

// night holds the settings of a whole sync.
type night struct {
	AdminID string // the UserID of the team account that invites
	// OwnedTitles names the groups whose members the list decides. Never take them from
	// the list, or a group's last member would stay.
	OwnedTitles []string
	// Each new reader and each join is an addition. A limit of 0 allows none.
	MaxAdditions, MaxRemovals int
	Out                       io.Writer // nil means os.Stdout
}

// run prints the preview, syncs, applies the removals that the preview showed, and
// confirms the result. Give ctx a deadline, and never run two nights at once.
//
// With too many additions it writes nothing. With a problem or too many removals it
// still syncs, or one failing person would in the end keep every newcomer out.
func (n night) run(ctx context.Context, client *document360.Client, people []person) error {
	if n.MaxRemovals > 0 && !hasTitle(n.OwnedTitles) {
		return errors.New("OwnedTitles has no title: name the groups whose members the list decides, or set MaxRemovals to 0 for a night that only adds")
	}
	shown, err := previewNight(ctx, client, people, n.OwnedTitles)
	if err != nil {
		return fmt.Errorf("nothing was written: %w", err)
	}
	if err := n.print(shown); err != nil {
		return fmt.Errorf("nothing was written: printing the preview to Out: %w", err)
	}
	if shown.additions() > n.MaxAdditions {
		err := fmt.Errorf("nothing was written: the number of additions is %d, and the limit is %d: %s", shown.additions(), n.MaxAdditions, limitAdvice)
		return errors.Join(err, errors.Join(shown.Problems...))
	}

	// A failure of the sync, such as a name that is refused, need not hold back the removals.
	syncErr := syncReaders(ctx, client, n.AdminID, people)
	err = n.removeAndConfirm(ctx, client, people, shown)
	return errors.Join(syncErr, err)
}

func (n night) print(p preview) error {
	out := n.Out
	if out == nil {
		out = os.Stdout
	}
	_, err := fmt.Fprintln(out, p)
	return err
}

// removeAndConfirm ends early if removals are held back, since confirm would advise
// making them in the portal.
func (n night) removeAndConfirm(ctx context.Context, client *document360.Client, people []person, shown preview) error {
	// This comes before the limit, as a problem can make someone look like a leaver.
	if len(shown.Problems) > 0 {
		return heldBackError(shown.Problems)
	}
	if err := checkRemovalLimit(shown.Removals, n.MaxRemovals); err != nil {
		return err
	}
	if shown.isEmpty() {
		return nil // Only names can have differed.
	}
	if len(shown.Removals) == 0 {
		return n.confirm(ctx, client, people)
	}

	removals, err := planRemovals(ctx, client, people, n.OwnedTitles)
	if err != nil {
		return err
	}
	removals = slices.DeleteFunc(removals, func(r removal) bool { return !shown.shows(r) })
	applyErr := applyRemovals(ctx, client, removals, n.MaxRemovals)
	confirmErr := n.confirm(ctx, client, people)
	return errors.Join(applyErr, confirmErr)
}

// confirm previews again. That shows a write that was reported as done and was not, and
// one that rested on a wrong read of a group.
func (n night) confirm(ctx context.Context, client *document360.Client, people []person) error {
	left, err := previewNight(ctx, client, people, n.OwnedTitles)
	if err != nil {
		return fmt.Errorf("the night is not confirmed, so run again: %w", err)
	}
	if left.isEmpty() {
		return nil
	}
	return fmt.Errorf("this is left to do: see any error above, or run again, and if it stays, do it in the portal:\n%v", left)
}
