package main

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

const (
	leftToDo = "this is left to do: see any error above, or run again, and if it stays, do it in the portal:\n"

	afterBusyAdditions = "ida[choir board] nils[choir garden] runa[garden] liv[choir]"
	afterBusyNight     = "ida[board] nils[garden] runa[garden] liv[choir]"
	afterNilsLeft      = "ida[choir board] nils[] runa[garden]"
)

func quietList() []person {
	return []person{row("ida", "Choir"), row("nils", "Choir"), row("runa", "Garden")}
}

// busyList makes three additions and two removals.
func busyList() []person {
	return []person{row("nils", "Garden"), row("runa", "Garden"), row("liv", "Choir")}
}

func listWithoutNils() []person { return []person{row("ida", "Choir"), row("runa", "Garden")} }

func clubNight(maxAdditions, maxRemovals int) night {
	return night{AdminID: "admin", OwnedTitles: choirAndGarden, MaxAdditions: maxAdditions, MaxRemovals: maxRemovals, Out: io.Discard}
}

// afterPreview is an Out that runs a function when the preview is printed.
type afterPreview func() error

func (f afterPreview) Write(text []byte) (int, error) { return len(text), f() }

// showOnlyInChoir makes the group's own read show a single member. The listing of the readers stays right.
func showOnlyInChoir(fake *document360test.Fake, shown string) {
	body := `{"success":true,"result":{"reader_group_id":"choir","title":"Choir","associated_readers":["` + shown + `"],
		"associated_invited_sso_users":[],"access_scope":{"access_level":3}}}`
	failWhen(fake, document360test.Fault{Status: 200, Body: body}, func(r *http.Request) bool {
		return !isWrite(r) && strings.HasSuffix(r.URL.Path, "/choir")
	})
}

func TestEachLimitGuardsItsOwnStep(t *testing.T) {
	fake := newClub()
	err := clubNight(2, 2).run(t.Context(), fake.Client(), busyList())
	assert.EqualError(t, err, "nothing was written: the number of additions is 3, and the limit is 2: "+limitAdvice)
	assert.Zero(t, fake.Stats().Writes)

	err = clubNight(3, 1).run(t.Context(), fake.Client(), busyList())
	assert.EqualError(t, err, "nobody was removed: the number of removals is 2, and the limit is 1: "+limitAdvice)
	assert.Equal(t, afterBusyAdditions, memberships(fake))

	require.NoError(t, clubNight(0, 2).run(t.Context(), fake.Client(), busyList()))
	assert.Equal(t, afterBusyNight, memberships(fake))
}

func TestTooManyAdditionsAreReportedWithTheProblems(t *testing.T) {
	fake := newClub()
	people := append(busyList(), entry("ida@example.com", "Ida", "", "Chior"), entry("", "Bo", ""))
	err := clubNight(2, 9).run(t.Context(), fake.Client(), people)
	require.ErrorIs(t, err, document360.ErrNotFound)
	assert.Regexp(t, `^nothing was written: .* is 3, .* is 2: .*\ngroup "Chior": .*\nentry 5 of the list, "Bo": .*$`, err.Error())
	assert.Zero(t, fake.Stats().Writes)
}

func TestANightWithNoOwnedTitleOnlyAdds(t *testing.T) {
	for _, owned := range [][]string{nil, {"", " \u200B"}} {
		fake := newClub()
		tonight := clubNight(3, 1)
		tonight.OwnedTitles = owned
		assert.ErrorContains(t, tonight.run(t.Context(), fake.Client(), busyList()), "OwnedTitles has no title")
		assert.Zero(t, fake.Stats())

		tonight.MaxRemovals = 0
		require.NoError(t, tonight.run(t.Context(), fake.Client(), busyList()))
		require.NoError(t, tonight.run(t.Context(), fake.Client(), []person{row("bo")}))
		assert.Equal(t, afterBusyAdditions+" bo[]", memberships(fake))
	}
}

func TestAProblemHoldsBackTheRemovalsButNotTheSync(t *testing.T) {
	for _, maxRemovals := range []int{0, 9} {
		fake := newClub()
		people := append(listWithoutNils(), row("nils", "Chior"), row("liv", "Choir"))
		err := clubNight(2, maxRemovals).run(t.Context(), fake.Client(), people)
		require.ErrorContains(t, err, heldBack+`group "Chior": not found`)
		assert.NotContains(t, err.Error(), limitAdvice)
		assert.NotContains(t, err.Error(), leftToDo)
		assert.Equal(t, asAtFirst+" liv[choir]", memberships(fake))
	}
}

func TestAnOwnedTitleThatMatchesNoGroupFailsAQuietNight(t *testing.T) {
	tonight := clubNight(0, 0)
	tonight.OwnedTitles = []string{"Choir", "Gardne"}
	err := tonight.run(t.Context(), newClub().Client(), quietList())
	require.ErrorIs(t, err, document360.ErrNotFound)
	assert.Regexp(t, `^`+heldBack+`group "Gardne": .*$`, err.Error())
}

func TestANameIsNoAddition(t *testing.T) {
	fake := newClub()
	require.NoError(t, clubNight(0, 0).run(t.Context(), fake.Client(), append(quietList(), entry("ida@example.com", "", "Berg"))))
	assert.Equal(t, "Berg", fake.Readers()[0].LastName)
	assert.Equal(t, asAtFirst, memberships(fake))
}

func TestTheSyncsErrorIsPartOfEveryResult(t *testing.T) {
	for name, tc := range map[string]struct {
		people      []person
		maxRemovals int
		also, want  string
	}{
		"an empty preview":  {quietList(), 0, "", asAtFirst},
		"a problem":         {append(listWithoutNils(), row("nils", "Chior")), 1, heldBack, asAtFirst},
		"too many removals": {listWithoutNils(), 0, limitAdvice, asAtFirst},
		"a failed plan":     {append(listWithoutNils(), row("ida", "Garden")), 1, notSyncedAdvice, asAtFirst},
		"a removal":         {listWithoutNils(), 1, "", afterNilsLeft},
		"something is left": {append(quietList(), row("ida", "Garden")), 0, leftToDo, asAtFirst},
	} {
		t.Run(name, func(t *testing.T) {
			fake := newClub()
			badName := entry("ida@example.com", "Ren\xe9", "")
			err := clubNight(1, tc.maxRemovals).run(t.Context(), fake.Client(), append(tc.people, badName))
			require.ErrorAs(t, err, new(*document360.ValidationError))
			assert.ErrorContains(t, err, "first_name is not UTF-8")
			assert.ErrorContains(t, err, tc.also)
			assert.Equal(t, tc.also == leftToDo, strings.Contains(err.Error(), leftToDo))
			assert.Equal(t, tc.want, memberships(fake))
		})
	}
}

func TestARemovalThatThePreviewLackedIsReportedAndNotMade(t *testing.T) {
	for _, tc := range []struct {
		name       string
		groupIDs   []string
		left, want string
	}{
		{"runa", []string{"garden", "choir"}, `"runa@example.com" leaves "Choir"`, "ida[choir board] nils[] runa[garden choir]"},
		{"nils", []string{"choir", "garden"}, `"nils@example.com" leaves "Garden"`, "ida[choir board] nils[garden] runa[garden]"},
	} {
		fake := newClub()
		tonight := clubNight(0, 1)
		tonight.Out = afterPreview(func() error {
			fake.SeedReaders(member(tc.name, tc.groupIDs...))
			return nil
		})
		err := tonight.run(t.Context(), fake.Client(), listWithoutNils())
		assert.EqualError(t, err, leftToDo+"Problems: 0, removals: 1, additions: 0 (new readers: 0, joins: 0), renames: 0, refusals: 0\n  "+tc.left)
		assert.Equal(t, tc.want, memberships(fake))
	}
}

func TestARemovalThatIsNoLongerDueIsNotMade(t *testing.T) {
	fake := newClub()
	tonight := clubNight(0, 1)
	tonight.Out = afterPreview(func() error {
		fake.SeedGroups(group("choir", "Veterans"), group("new", "Choir")) // So the group that Nils was to leave is not owned.
		return nil
	})
	require.NoError(t, tonight.run(t.Context(), fake.Client(), listWithoutNils()))
	assert.Equal(t, "ida[choir board new] nils[choir] runa[garden]", memberships(fake))
}

// docs/sync.md states this limit.
func TestAGroupThatIsMadeAfterThePreviewGetsItsMembers(t *testing.T) {
	fake := newClub()
	tonight := clubNight(0, 0)
	tonight.Out = afterPreview(func() error {
		fake.SeedGroups(group("kitchen", "Kitchen"))
		return nil
	})
	assert.ErrorContains(t, tonight.run(t.Context(), fake.Client(), append(quietList(), row("runa", "Kitchen"))), heldBack)
	assert.Equal(t, "ida[choir board] nils[choir] runa[garden kitchen]", memberships(fake))
}

// docs/sync.md states this limit.
func TestANightUndoesWhatSomeoneElseChangesAfterItsRead(t *testing.T) {
	fake := newClub()
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		switch r.Method + " " + r.URL.Path {
		case "PUT /v2/Readers/ida":
			fake.SeedReaders(member("ida", "choir")) // Ida is taken out of Board, which is not owned.
		case "PUT /v2/Readers/groups/choir":
			fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "choir", Title: "Choir", AccessScope: document360.NoAccess()})
		}
		return document360test.Fault{}
	})
	require.NoError(t, clubNight(0, 1).run(t.Context(), fake.Client(), append(listWithoutNils(), entry("ida@example.com", "Ida", ""))))
	assert.Equal(t, afterNilsLeft, memberships(fake))
	choir, _ := fake.Group("choir")
	assert.Equal(t, document360.VersionAccess("v1"), choir.AccessScope)
}

func TestAProblemThatArisesDuringTheNightFailsIt(t *testing.T) {
	fake := newClub()
	tonight := clubNight(1, 0)
	tonight.OwnedTitles = []string{"Choir", "Kitchen"}
	fake.SeedGroups(group("kitchen", "Kitchen"))
	tonight.Out = afterPreview(func() error {
		fake.SeedGroups(group("kitchen", "Canteen"))
		return nil
	})
	assert.ErrorContains(t, tonight.run(t.Context(), fake.Client(), append(quietList(), row("liv"))), `problem: group "Kitchen": not found`)
}

func TestAGroupsReadThatDisagreesWithTheListingFailsTheNight(t *testing.T) {
	for shown, want := range map[string]string{"ida": `"nils@example.com" leaves "Choir"`, "nils": `"ida@example.com" joins "Choir"`} {
		fake := newClub()
		showOnlyInChoir(fake, shown)
		err := clubNight(0, 1).run(t.Context(), fake.Client(), listWithoutNils())
		require.Error(t, err)
		assert.Regexp(t, `^`+leftToDo+`.*\n  `+want+`$`, err.Error())
	}
}

func TestAWriteThatOnlyClaimsSuccessFailsTheNight(t *testing.T) {
	for want, people := range map[string][]person{
		`"liv@example.com" becomes a reader`: append(quietList(), row("liv")),
		`"ida@example.com" joins "Garden"`:   append(quietList(), row("ida", "Garden")),
		`"nils@example.com" leaves "Choir"`:  listWithoutNils(),
	} {
		fake := newClub()
		failWhen(fake, document360test.Fault{Status: 200, Body: `{"success":true,"result":"an-id"}`}, isWrite)
		err := clubNight(1, 1).run(t.Context(), fake.Client(), people)
		require.Error(t, err)
		assert.Regexp(t, `^`+leftToDo+`.*\n  `+want+`$`, err.Error())
	}
}

func TestANightThatCannotBeConfirmedFails(t *testing.T) {
	fake := newClub()
	failWhen(fake, document360test.Fault{Status: 403}, func(r *http.Request) bool { return !isWrite(r) && fake.Stats().Writes > 0 })
	err := clubNight(0, 1).run(t.Context(), fake.Client(), listWithoutNils())
	assert.ErrorIs(t, err, document360.ErrForbidden)
	assert.ErrorContains(t, err, "the night is not confirmed")
	assert.Equal(t, afterNilsLeft, memberships(fake))
}

func TestANightThatIsCancelledFails(t *testing.T) {
	for _, people := range [][]person{quietList(), busyList(), listWithoutNils()} {
		fake := newClub()
		ctx, cancel := context.WithCancel(t.Context())
		tonight := clubNight(9, 9)
		tonight.Out = afterPreview(func() error {
			cancel()
			return nil
		})
		assert.ErrorIs(t, tonight.run(ctx, fake.Client(), people), context.Canceled)
		assert.Zero(t, fake.Stats().Writes)
	}
}

func TestNothingIsWrittenIfThePreviewCannotBePrinted(t *testing.T) {
	fake := newClub()
	diskIsFull := errors.New("the disk is full")
	tonight := clubNight(3, 2)
	tonight.Out = afterPreview(func() error { return diskIsFull })
	assert.ErrorIs(t, tonight.run(t.Context(), fake.Client(), busyList()), diskIsFull)
	assert.Zero(t, fake.Stats().Writes)
}

func TestANightOutlastsASlowServiceAndASpentQuota(t *testing.T) {
	for name, prepare := range slowServices {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				fake := newClub()
				prepare(fake)
				ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
				defer cancel()
				require.NoError(t, clubNight(3, 2).run(ctx, fake.Client(), busyList()))
				assert.Equal(t, afterBusyNight, memberships(fake))
			})
		})
	}
}

// docs/sync.md gives these figures.
func TestTheCostOfANight(t *testing.T) {
	fake, people, owned := newCompany(2000)
	mustPreview(t, fake, people, owned)
	assert.Equal(t, document360test.Stats{Reads: 7}, fake.Stats())

	tonight := clubNight(1, 1)
	tonight.OwnedTitles = owned
	for _, tc := range []struct {
		name   string
		people []person
		want   int
	}{
		{"a quiet night", people, 14},
		{"one leaver", people[1:], 31},
		{"one join", people, 22},
	} {
		before := fake.Stats()
		require.NoError(t, tonight.run(t.Context(), fake.Client(), tc.people))
		after := fake.Stats()
		assert.Equal(t, tc.want, after.Reads+after.Writes-before.Reads-before.Writes, tc.name)
	}
}

func TestNightGoNeedsOnlyTheOtherTwoFiles(t *testing.T) {
	assertCompilesOnThePublicAPI(t, "sync.go", "remove.go", "night.go")
}
