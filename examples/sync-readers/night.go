package main

// Copy this file beside sync.go and remove.go. It reads and matches with their code,
// so that a preview and its night match titles and addresses alike.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

// preview is what a night would do if every write succeeded.
type preview struct {
	NewReaders []string // addresses
	Joins      []join   // of new and known readers
	Removals   []removal
	Problems   []error // any of these holds back the removals, which are still listed

	// A night does not confirm these two.
	Renames  []document360.Change // of each account whose names would change; they count towards no limit
	Refusals []error              // of people whom the client would not write; their additions are still listed and counted
}

// join puts one account into one group.
type join struct {
	Email   string
	Group   api.ReaderGroup
	IsOwned bool // if not, no later night undoes the join
}

// previewNight is the dry run. It writes nothing, and returns an error only if a listing
// fails.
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

	p := preview{
		Removals: run.removals(),
		Problems: run.failures,
		Renames:  renamesIn(run.syncPlan),
		Refusals: run.refusalsIn(run.syncPlan),
	}
	for _, reader := range run.readers {
		p.Joins = append(p.Joins, run.joinsOf(reader)...)
	}
	for _, want := range run.wanted {
		if want.exists {
			continue
		}
		if err := checkNewReader(want); err != nil {
			p.Refusals = append(p.Refusals, readerError(want.email, err))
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
		joins = append(joins, join{Email: reader.Email, Group: group, IsOwned: r.isOwned(group)})
	}
	return joins
}

// refusalsIn leaves out the readers whom the list lacks, as the sync has nothing to write for them.
func (r *removalRun) refusalsIn(plan *document360.Plan) []error {
	var refusals []error
	for _, refusal := range plan.Refused() {
		if r.wantFor(refusal.Reader) != nil {
			refusals = append(refusals, readerError(refusal.Reader.Email, refusal.Err))
		}
	}
	return refusals
}

func renamesIn(plan *document360.Plan) []document360.Change {
	var renames []document360.Change
	for _, c := range plan.Changes() {
		if c.Before.FirstName != *c.After.FirstName || c.Before.LastName != *c.After.LastName {
			renames = append(renames, c)
		}
	}
	return renames
}

// checkNewReader repeats what the client checks of a person before an add, as no plan covers adds.
func checkNewReader(want *wantedReader) error {
	at := strings.LastIndex(want.email, "@")
	if at <= 0 || at == len(want.email)-1 {
		return fieldError("Email", "is not an email address: write one like ada@example.com")
	}
	err := cmp.Or(
		checkText("Email", &want.email),
		checkText("FirstName", want.firstName),
		checkText("LastName", want.lastName),
	)
	if err != nil {
		return err
	}
	if strings.ContainsFunc(want.email, isInvisible) {
		return fieldError("Email", "has space or an invisible character inside: write the address without it")
	}
	return nil
}

// isInvisible is isPadding, and also counts the characters that can be part of an emoji.
func isInvisible(r rune) bool {
	return isPadding(r) || unicode.In(r, unicode.Cf, unicode.Variation_Selector)
}

func checkText(field string, given *string) error {
	if given == nil {
		return nil
	}
	text := trim(*given)
	if len(text) > 8192 {
		return fieldError(field, "is over the limit of 8,192 bytes: check that the list was split into its columns")
	}
	// ASCII letters in UTF-16 are valid UTF-8, but have zero bytes between them.
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		return fieldError(field, "is not UTF-8: save the list as UTF-8")
	}
	if strings.ContainsRune(text, utf8.RuneError) {
		return fieldError(field, "holds U+FFFD, which stands for a letter that a decoder lost: type the letter again, or save the list as UTF-8")
	}
	return nil
}

// String gives the counts, and then the problems, refusals, removals, additions and renames,
// one to a line. It quotes each address, title and name, so that an invisible character shows.
func (p preview) String() string {
	lines := []string{fmt.Sprintf("Problems: %d, removals: %d, additions: %d (new readers: %d, joins: %d), renames: %d, refusals: %d",
		len(p.Problems), len(p.Removals), p.additions(), len(p.NewReaders), len(p.Joins), len(p.Renames), len(p.Refusals))}
	for _, problem := range p.Problems {
		lines = append(lines, fmt.Sprintf("  problem: %v", problem))
	}
	for _, refusal := range p.Refusals {
		lines = append(lines, fmt.Sprintf("  refusal: %v", refusal))
	}
	for _, r := range p.Removals {
		line := fmt.Sprintf("  %q leaves %q", r.Reader.Email, r.Group.Title)
		if r.KeepsScope {
			line += ", but keeps a scope of their own"
		}
		lines = append(lines, line)
	}
	for _, email := range p.NewReaders {
		lines = append(lines, fmt.Sprintf("  %q becomes a reader", email))
	}
	for _, j := range p.Joins {
		line := fmt.Sprintf("  %q joins %q", j.Email, j.Group.Title)
		if !j.IsOwned {
			line += ", which is not owned"
		}
		lines = append(lines, line)
	}
	for _, c := range p.Renames {
		lines = append(lines, fmt.Sprintf("  %q is renamed from %q %q to %q %q",
			c.Before.Email, c.Before.FirstName, c.Before.LastName, *c.After.FirstName, *c.After.LastName))
	}
	return strings.Join(lines, "\n")
}

func (p preview) additions() int { return len(p.NewReaders) + len(p.Joins) }

func (p preview) isEmpty() bool {
	return p.additions() == 0 && len(p.Removals) == 0 && len(p.Problems) == 0
}

// keepShown returns those of the planned removals that the preview has too.
func (p preview) keepShown(planned []removal) []removal {
	type membership struct{ readerID, groupID string }
	isShown := map[membership]bool{}
	for _, r := range p.Removals {
		isShown[membership{r.Reader.ReaderID, r.Group.ReaderGroupID}] = true
	}
	var kept []removal
	for _, r := range planned {
		if isShown[membership{r.Reader.ReaderID, r.Group.ReaderGroupID}] {
			kept = append(kept, r)
		}
	}
	return kept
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

	stillDue, err := planRemovals(ctx, client, people, n.OwnedTitles)
	if err != nil {
		return err
	}
	applyErr := applyRemovals(ctx, client, shown.keepShown(stillDue), n.MaxRemovals)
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
