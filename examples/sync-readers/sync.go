package main

// Copy this file into your own program. It needs nothing else in this folder.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

// person is one entry of your list. Several entries may have the same address.
type person struct {
	Email, FirstName, LastName string
	Groups                     []string // titles
}

// syncReaders makes each person a reader with those names, and in those groups. It
// clears no name, creates no group, takes nobody out of one, and leaves scopes and
// other readers alone. adminID is the UserID of the team account that invites.
//
// The error names each title and each person who failed. Only a failed listing, or an error
// about the token, the quota or the context, stops the run. Apply reads again within
// seconds, so an outage soon stops the changes to known readers. The adds go on through one, so
// give ctx a deadline. Run it again to do what is left, but never two at once.
func syncReaders(ctx context.Context, client *document360.Client, adminID string, people []person) error {
	run := syncRun{client: client, adminID: adminID}
	if err := run.syncAll(ctx, people); err != nil {
		run.failures = append(run.failures, fmt.Errorf("the sync stopped: %w", err))
	}
	return errors.Join(run.failures...)
}

// syncRun is one call of syncReaders. An error from one of its methods stops the run.
type syncRun struct {
	client  *document360.Client
	adminID string

	wanted    []*wantedReader          // in the order of the list
	byAddress map[string]*wantedReader // by the caselessKey of the address
	failures  []error                  // each concerns one title or one person
}

// wantedReader is all that the list says of one address.
type wantedReader struct {
	email               string
	firstName, lastName *string // nil if every entry left it blank
	groupIDs            []string
	exists              bool // the listing of the readers has the address
}

func (r *syncRun) syncAll(ctx context.Context, people []person) error {
	groups, err := r.listGroups(ctx)
	if err != nil {
		return err
	}
	groupIDs := r.matchTitles(groups, people)
	r.mergeByAddress(people, groupIDs)
	if err := r.changeKnownReaders(ctx); err != nil {
		return err
	}
	return r.addNewReaders(ctx)
}

func (r *syncRun) listGroups(ctx context.Context) ([]api.ReaderGroup, error) {
	var groups []api.ReaderGroup
	for group, err := range r.client.ListReaderGroups(ctx, &document360.ListReaderGroupsOptions{ExcludeReaders: true}) {
		if err != nil {
			return nil, err
		}
		groups = append(groups, group)
	}
	return groups, nil
}

// matchTitles returns an ID for each trimmed title, or "" if no group or several have
// it. Calling FindReaderGroup instead would list the groups again for each title.
func (r *syncRun) matchTitles(groups []api.ReaderGroup, people []person) map[string]string {
	ids := map[string]string{}
	for _, p := range people {
		for _, title := range p.Groups {
			title = trim(title)
			_, wasTried := ids[title]
			if wasTried || title == "" {
				continue
			}
			id, err := matchTitle(groups, title)
			if err != nil {
				r.failures = append(r.failures, fmt.Errorf("group %q: %w", title, err))
			}
			ids[title] = id
		}
	}
	return ids
}

// matchTitle tries the closest spelling first, so that look-alike groups stay apart.
// Unlike FindReaderGroup, it takes no ID, and splits words at an invisible character.
func matchTitle(groups []api.ReaderGroup, title string) (string, error) {
	for _, key := range []func(string) string{trim, caselessKey, wordsKey} {
		titleKey := key(title)
		var ids, titles []string
		for _, group := range groups {
			if key(group.Title) == titleKey {
				ids = append(ids, group.ReaderGroupID)
				titles = append(titles, group.Title)
			}
		}
		if len(ids) == 1 {
			return ids[0], nil
		}
		if len(ids) > 1 {
			return "", fmt.Errorf("%w: it matches the groups %q, with the IDs %q: %s", document360.ErrAmbiguous, titles, ids, severalGroupsAdvice)
		}
	}
	// A group that was made from a typo would open nothing, and nobody would be told.
	return "", fmt.Errorf("%w: %s", document360.ErrNotFound, noGroupAdvice)
}

const (
	// The leavers of a new group that is not owned would stay, with no error.
	noGroupAdvice = "correct the title, also if the group was renamed; " +
		"if the group is new, create it, and add it to the owned titles if the list decides its members"
	// Renaming the group that the list has filled would send its people into the other one.
	severalGroupsAdvice = "spell it exactly as the group that you mean; " +
		"if they are spelt alike or differ only in padding, rename only those that the list has never filled"
)

var errNoAddress = fieldError("Email", "is blank: add the address")

func fieldError(field, problem string) error {
	return &document360.ValidationError{Fields: []document360.FieldError{{Field: field, Problem: problem}}}
}

// mergeByAddress joins the entries of each address. Synced one by one, two entries
// that spell a name differently would overwrite each other every night.
func (r *syncRun) mergeByAddress(people []person, groupIDs map[string]string) {
	r.byAddress = map[string]*wantedReader{}
	for i, p := range people {
		key := caselessKey(p.Email)
		if key == "" {
			name := trim(p.FirstName + " " + p.LastName)
			r.failures = append(r.failures, fmt.Errorf("entry %d of the list, %q: %w", i+1, name, errNoAddress))
			continue
		}
		want := r.byAddress[key]
		if want == nil {
			want = &wantedReader{email: trim(p.Email)}
			r.byAddress[key] = want
			r.wanted = append(r.wanted, want)
		}
		want.firstName = cmp.Or(want.firstName, nilIfBlank(p.FirstName))
		want.lastName = cmp.Or(want.lastName, nilIfBlank(p.LastName))
		for _, title := range p.Groups {
			id := groupIDs[trim(title)]
			if id != "" && !slices.Contains(want.groupIDs, id) {
				want.groupIDs = append(want.groupIDs, id)
			}
		}
	}
}

// changeKnownReaders uses a plan, so that a reader who does not change costs no request.
func (r *syncRun) changeKnownReaders(ctx context.Context) error {
	plan, err := r.client.PlanEdits(ctx, r.editKnownReader)
	if err != nil {
		return err
	}
	for change, err := range r.client.Apply(ctx, plan) {
		if reflect.ValueOf(change).IsZero() {
			return err // It is no one reader's, as when a listing fails.
		}
		if r.wantFor(change.Before) == nil {
			continue // The plan refused a reader whom the list lacks, so there was nothing to write.
		}
		if err := r.takeOutcome(ctx, change.Before.Email, err); err != nil {
			return err
		}
	}
	return nil
}

// editKnownReader also notes that the person has a reader.
func (r *syncRun) editKnownReader(current api.Reader, next *api.UpdateReaderRequest) error {
	want := r.wantFor(current)
	if want == nil {
		return nil
	}
	want.exists = true
	return want.edit(current, next)
}

// wantFor returns what the list says of a reader, or nil if it lacks the address.
func (r *syncRun) wantFor(reader api.Reader) *wantedReader {
	return r.byAddress[caselessKey(reader.Email)]
}

// addNewReaders uses EnsureReader, as someone may have signed up since the listing.
func (r *syncRun) addNewReaders(ctx context.Context) error {
	for _, want := range r.wanted {
		if want.exists {
			continue
		}
		// This reader gets no single sign-on. For that, set IsSSOUser, and SchemeName unless it is the default.
		newReader := api.AddReaderRequest{
			EmailID:                want.email,
			FirstName:              want.firstName,
			LastName:               want.lastName,
			InvitedBy:              r.adminID,
			AssociatedReaderGroups: want.groupIDs,
			AccessScope:            document360.NoAccess(), // A scope of their own may override their groups'.
		}
		_, _, err := r.client.EnsureReader(ctx, newReader, want.edit)
		if err := r.takeOutcome(ctx, want.email, err); err != nil {
			return err
		}
	}
	return nil
}

// edit leaves the rest to the client, which trims the names, drops repeated groups,
// and writes only if the reader then differs.
func (w *wantedReader) edit(_ api.Reader, next *api.UpdateReaderRequest) error {
	next.FirstName = cmp.Or(w.firstName, next.FirstName)
	next.LastName = cmp.Or(w.lastName, next.LastName)
	// Setting this to w.groupIDs would empty each group that was renamed or made by hand.
	// To take people out of groups, copy remove.go, which is beside this file in the SDK.
	next.AssociatedReaderGroups = append(next.AssociatedReaderGroups, w.groupIDs...)
	return nil
}

func readerError(email string, err error) error { return fmt.Errorf("reader %q: %w", email, err) }

// takeOutcome notes one person's failure, or returns it if it stops the run. It does not
// try to recognise an outage, since one address can fail in the same way every night.
func (r *syncRun) takeOutcome(ctx context.Context, email string, err error) error {
	if err == nil {
		return nil
	}
	isTokenRefused := errors.Is(err, document360.ErrUnauthorized) || errors.Is(err, document360.ErrForbidden)
	// This comes before the context ends, if the wait for quota would pass its deadline.
	_, isRateLimited := errors.AsType[*document360.RateLimitError](err)
	hasContextEnded := ctx.Err() != nil && errors.Is(err, ctx.Err())
	if isTokenRefused || isRateLimited || hasContextEnded {
		return readerError(email, err)
	}
	r.failures = append(r.failures, readerError(email, err))
	return nil
}

// nilIfBlank must trim all that the client trims. Otherwise a name of only invisible
// characters would be set, and the client would then clear the stored one.
func nilIfBlank(name string) *string {
	if trim(name) == "" {
		return nil
	}
	return &name
}

func trim(text string) string { return strings.TrimFunc(text, isPadding) }

// isPadding reports a space or an invisible character, such as a byte-order mark.
func isPadding(r rune) bool {
	if r >= 0xE0020 && r <= 0xE007F {
		return false // These tags end the emoji of some flags.
	}
	return unicode.In(r, unicode.White_Space, unicode.Cc, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point)
}

// caselessKey is the same for texts that differ only in padding and letter case.
func caselessKey(text string) string {
	text = trim(text)
	if !utf8.ValidString(text) {
		return text // Map would turn every bad byte into U+FFFD, and so make two texts one.
	}
	return strings.Map(foldCase, text)
}

// foldCase returns one form for all the cases of a letter. ToLower would not do, since
// it turns İ into i, and could give one person's groups to a look-alike address.
func foldCase(r rune) rune {
	lowest := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		lowest = min(lowest, other)
	}
	return lowest
}

// wordsKey is caselessKey, and also overlooks the kind and number of inner spaces.
func wordsKey(text string) string {
	words := strings.FieldsFunc(caselessKey(text), isPadding)
	return strings.Join(words, " ")
}
