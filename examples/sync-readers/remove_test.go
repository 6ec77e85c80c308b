package main

import (
	"context"
	"fmt"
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
	asAtFirst = "ida[choir board] nils[choir] runa[garden]"
	heldBack  = "all removals are held back:\n"
	noLimit   = 1 << 30
)

var choirAndGarden = []string{"Choir", "Garden"}

// newClub holds what asAtFirst says.
func newClub() *document360test.Fake {
	fake := document360test.New()
	fake.SeedGroups(group("choir", "Choir"), group("garden", "Garden"), group("board", "Board"))
	fake.SeedReaders(member("ida", "choir", "board"), member("nils", "choir"), member("runa", "garden"))
	return fake
}

func group(id, title string) api.ReaderGroup {
	return api.ReaderGroup{ReaderGroupID: id, Title: title, AccessScope: document360.VersionAccess("v1")}
}

func member(name string, groupIDs ...string) api.Reader {
	r := reader(name+"@example.com", "", "", groupIDs...)
	r.ReaderID = name
	return r
}

func opaqueNils(groupIDs ...string) api.Reader {
	r := member("nils", groupIDs...)
	r.AccessScope = document360.ArticleAccess()
	return r
}

func row(name string, titles ...string) person { return entry(name+"@example.com", "", "", titles...) }

func shortName(email string) string { return strings.TrimSuffix(email, "@example.com") }

func memberships(fake *document360test.Fake) string {
	var parts []string
	for _, r := range fake.Readers() {
		parts = append(parts, fmt.Sprint(shortName(r.Email), r.AssociatedReaderGroups))
	}
	return strings.Join(parts, " ")
}

// threeSteps syncs, plans and applies. It returns the error of the plan or of its writes, whatever the sync returned.
func threeSteps(t *testing.T, fake *document360test.Fake, people []person, owned []string, limit int) error {
	client := fake.Client()
	_ = syncReaders(t.Context(), client, "admin", people)
	writes := fake.Stats().Writes
	removals, err := planRemovals(t.Context(), client, people, owned)
	assert.Equal(t, writes, fake.Stats().Writes, "planning writes nothing")
	if err != nil {
		assert.Nil(t, removals)
		return err
	}
	return applyRemovals(t.Context(), client, removals, limit)
}

// goodNight also checks that the next night writes nothing.
func goodNight(t *testing.T, fake *document360test.Fake, owned []string, people ...person) {
	require.NoError(t, threeSteps(t, fake, people, owned, noLimit))
	requireNextNightWritesNothing(t, fake, people, owned)
}

func requireNextNightWritesNothing(t *testing.T, fake *document360test.Fake, people []person, owned []string) {
	writes := fake.Stats().Writes
	require.NoError(t, threeSteps(t, fake, people, owned, 0))
	require.Equal(t, writes, fake.Stats().Writes, "the next night writes nothing")
}

func failWritesTo(fake *document360test.Fake, id string) {
	failWhen(fake, document360test.Fault{Status: 400}, func(r *http.Request) bool {
		return isWrite(r) && strings.HasSuffix(r.URL.Path, "/"+id)
	})
}

func refusePage(fake *document360test.Fake, path, page string) {
	failWhen(fake, document360test.Fault{Status: 401}, func(r *http.Request) bool {
		return r.URL.Path == path && r.URL.Query().Get("offSet") == page
	})
}

func TestTheListDecidesWhoIsInTheOwnedGroups(t *testing.T) {
	for name, tc := range map[string]struct {
		people []person
		want   string
	}{
		"one moves and one is not listed": {[]person{row("nils", "Garden"), row("runa", "Garden")}, "ida[board] nils[garden] runa[garden]"},
		"a group's last member":           {[]person{row("ida", "Choir"), row("nils", "Choir")}, "ida[choir board] nils[choir] runa[]"},
		"no title, or a blank one":        {[]person{row("ida"), row("nils", " \u200B"), row("runa", "", "Garden")}, "ida[board] nils[] runa[garden]"},
		"only a title that is not owned":  {[]person{row("nils", "Board")}, "ida[board] nils[board] runa[]"},
		"a new person":                    {[]person{row("new", "Choir")}, "ida[board] nils[] runa[] new[choir]"},
		"two entries, as they are typed": {
			[]person{entry("\uFEFFIDA@example.com ", "", "", " choir"), row("Ida", "GARDEN\u200B"), row("nils", "Choir")},
			"ida[choir board garden] nils[choir] runa[]",
		},
	} {
		for _, owned := range [][]string{choirAndGarden, {"", "garden ", "\uFEFFCHOIR", "Choir", " "}} {
			t.Run(name, func(t *testing.T) {
				fake := newClub()
				goodNight(t, fake, owned, tc.people...)
				assert.Equal(t, tc.want, memberships(fake))
			})
		}
	}
}

func TestAnyKindOfMemberLeavesAndKeepsAllElse(t *testing.T) {
	for name, alter := range map[string]func(*api.Reader){
		"a scope of their own": func(r *api.Reader) { r.AccessScope = document360.ProjectAccess() },
		"level 5":              func(r *api.Reader) { r.AccessScope = document360.ArticleAccess() },
		"no scope":             func(r *api.Reader) { r.AccessScope = nil },
		"invited":              func(r *api.Reader) { r.IsInviteSSOUser = true },
		"no address":           func(r *api.Reader) { r.Email = "" },
		"a look-alike address": func(r *api.Reader) { r.Email = "İda@example.com" },
	} {
		t.Run(name, func(t *testing.T) {
			fake := newClub()
			want := fake.Readers()
			leaver := member("leaver", "choir", "board")
			alter(&leaver)
			fake.SeedReaders(leaver)
			err := threeSteps(t, fake, quietList(), choirAndGarden, noLimit)
			if assert.ObjectsAreEqual(document360.NoAccess(), leaver.AccessScope) {
				require.NoError(t, err)
			} else {
				require.ErrorContains(t, err, "keeps a scope of their own")
			}
			requireNextNightWritesNothing(t, fake, quietList(), choirAndGarden)

			leaver.AssociatedReaderGroups = []string{"board"}
			assert.Equal(t, append(want, leaver), fake.Readers())
			choir, _ := fake.Group("choir")
			assert.Equal(t, document360.VersionAccess("v1"), choir.AccessScope)
		})
	}
}

func TestAStoredAddressMatchesAsTheSyncMatchesIt(t *testing.T) {
	for _, stored := range []string{" ida@example.com", "IDA@example.com\u200B", "\uFEFFIda@example.com\u00a0"} {
		fake := newClub()
		ida := member("ida", "choir")
		ida.Email = stored
		fake.SeedReaders(ida)
		goodNight(t, fake, choirAndGarden, row("ida", "Choir"))
		assert.Equal(t, ida, fake.Readers()[0])
	}
}

func TestAChangedAddressLooksLikeALeaverAndANewcomer(t *testing.T) {
	fake := newClub()
	goodNight(t, fake, choirAndGarden, row("ida.berg", "Choir"), row("nils", "Choir"), row("runa", "Garden"))
	assert.Equal(t, "ida[board] nils[choir] runa[garden] ida.berg[choir]", memberships(fake))
}

func TestLetterCaseCountsInAGroupsIDUnlessItIsAGUID(t *testing.T) {
	const guid = "0a1b2c3d-0000-4000-8000-00000000abcd"
	upper := strings.ToUpper(guid)
	fake := document360test.New()
	fake.SeedGroups(group(guid, "Choir"), group("g", "Garden"), group("G", "Board"))
	fake.SeedReaders(member("ida", upper, "G"), member("nils", upper))
	goodNight(t, fake, choirAndGarden, row("nils", "Choir"))
	assert.Equal(t, "ida[G] nils["+upper+"]", memberships(fake))
}

func TestAFailedCheckHoldsBackEveryRemoval(t *testing.T) {
	const notFound = ": not found: " + noGroupAdvice
	nilsMoves := []person{row("nils", "Garden")}
	for name, tc := range map[string]struct {
		prepare func(*document360test.Fake)
		people  []person
		owned   []string
		want    string
	}{
		"an empty list":        {people: nil, owned: choirAndGarden, want: errNoTitle.Error()},
		"no row has a title":   {people: []person{row("ida"), row("nils", "", " \u200B")}, owned: choirAndGarden, want: errNoTitle.Error()},
		"no owned group":       {people: []person{row("ida", "Choir")}, want: errNoOwnedGroup.Error()},
		"blank owned titles":   {people: []person{row("ida", "Choir")}, owned: []string{"", " "}, want: errNoOwnedGroup.Error()},
		"a wrong title":        {people: []person{row("ida", "Choir"), row("nils", "Chior")}, owned: choirAndGarden, want: `group "Chior"` + notFound},
		"a wrong owned title":  {people: []person{row("ida", "Choir")}, owned: []string{"Choir", "Gardne"}, want: `group "Gardne"` + notFound},
		"a row has no address": {people: []person{row("ida", "Choir"), entry(" ", "Nils", "", "Choir")}, owned: choirAndGarden, want: `entry 2 of the list, "Nils": Email is blank: add the address`},
		"a damaged address": {
			people: []person{row("ida", "Choir"), entry("nils", "", "")}, owned: choirAndGarden,
			want: `reader "nils": no reader has this address: see the sync's error, correct the row if it is wrong, and run again`,
		},
		"a renamed group": {
			prepare: func(fake *document360test.Fake) { fake.SeedGroups(group("garden", "Orchard")) },
			people:  []person{row("runa", "Garden")}, owned: choirAndGarden, want: `group "Garden"` + notFound,
		},
		"a shared title": {
			prepare: func(fake *document360test.Fake) { fake.SeedGroups(group("twin", "Garden")) },
			people:  []person{row("ida", "Choir")}, owned: choirAndGarden,
			want: `group "Garden": ambiguous: it matches the groups ["Garden" "Garden"], with the IDs ["garden" "twin"]: ` + severalGroupsAdvice,
		},
		"a move that fails": {
			prepare: func(fake *document360test.Fake) { failWritesTo(fake, "nils") },
			people:  nilsMoves, owned: choirAndGarden, want: `reader "nils@example.com": not yet in ["Garden"]: ` + notSyncedAdvice,
		},
		"a failed move to a group that is not owned": {
			prepare: func(fake *document360test.Fake) { failWritesTo(fake, "nils") },
			people:  nilsMoves, owned: []string{"Choir"}, want: `reader "nils@example.com": not yet in ["Garden"]: ` + notSyncedAdvice,
		},
		"every cause at once": {
			prepare: func(fake *document360test.Fake) { failWritesTo(fake, "nils") },
			people:  []person{row("ida", "Chior"), entry("", "Runa", ""), row("nils", "Board", "Garden"), entry("zoe", "", "")},
			want: strings.Join([]string{
				errNoOwnedGroup.Error(),
				`group "Chior"` + notFound,
				`entry 2 of the list, "Runa": Email is blank: add the address`,
				`reader "nils@example.com": not yet in ["Garden" "Board"]: ` + notSyncedAdvice,
				`reader "zoe": no reader has this address: ` + noReaderAdvice,
			}, "\n"),
		},
	} {
		t.Run(name, func(t *testing.T) {
			fake := newClub()
			if tc.prepare != nil {
				tc.prepare(fake)
			}
			for range 2 {
				assert.EqualError(t, threeSteps(t, fake, tc.people, tc.owned, noLimit), heldBack+tc.want)
				assert.Equal(t, asAtFirst, memberships(fake))
			}
		})
	}
}

func TestEachAccountOfAnAddressMustBeSynced(t *testing.T) {
	for _, failing := range []string{"nils", "Nils"} {
		fake := newClub()
		fake.SeedReaders(member("Nils", "choir"))
		failWritesTo(fake, failing)
		people := []person{row("nils", "Garden")}
		assert.ErrorContains(t, threeSteps(t, fake, people, choirAndGarden, noLimit), `reader "`+failing+`@example.com": not yet in`)
		assert.Equal(t, 3, choirSize(fake))

		fake.SetFaults(nil)
		goodNight(t, fake, choirAndGarden, people...)
		assert.Equal(t, "ida[board] nils[garden] runa[] Nils[garden]", memberships(fake))
	}
}

func TestAddingAFailingPersonInThePortalFreesTheRemovals(t *testing.T) {
	opaque := opaqueNils("choir")
	fake := newClub()
	fake.SeedReaders(opaque)
	people := []person{row("nils", "Garden"), row("runa", "Garden")}
	require.ErrorContains(t, threeSteps(t, fake, people, choirAndGarden, noLimit), notSyncedAdvice)

	opaque.AssociatedReaderGroups = []string{"choir", "garden"}
	fake.SeedReaders(opaque)
	goodNight(t, fake, choirAndGarden, people...)
	assert.Equal(t, "ida[board] nils[garden] runa[garden]", memberships(fake))
}

func TestAListingThatBreaksOffPlansNothing(t *testing.T) {
	for _, path := range []string{"/v2/Readers/groups", "/v2/Readers"} {
		for _, page := range []string{"1", "2"} {
			fake := newClub()
			refusePage(fake, path, page)
			assert.ErrorIs(t, threeSteps(t, fake, []person{row("ida", "Choir")}, choirAndGarden, noLimit), document360.ErrUnauthorized)
			assert.Equal(t, asAtFirst, memberships(fake))
		}
	}
}

func TestAListingThatLacksAFieldPlansNothing(t *testing.T) {
	for _, tc := range []struct{ path, result, want string }{
		{
			"/v2/Readers",
			`{"reader_id":"ida","email":"ida@example.com","associated_reader_groups":["choir"]},{"reader_id":"nils","email":"nils@example.com"}`,
			`reader "nils@example.com": ` + errUnreadGroups.Error(),
		},
		{
			"/v2/Readers/groups",
			`{"reader_group_id":"choir","title":"Choir"},{"title":"Garden"}`,
			`group "Garden": ` + errUnreadID.Error(),
		},
	} {
		client := clientWithFirstPage(newClub(), tc.path, tc.result)
		removals, err := planRemovals(t.Context(), client, []person{row("ida", "Choir")}, choirAndGarden)
		assert.EqualError(t, err, heldBack+tc.want)
		assert.Nil(t, removals)
	}
}

func TestTheLimitHoldsBackAllRemovalsOrNone(t *testing.T) {
	fake := newClub()
	onlyIda := []person{row("ida", "Choir")}
	for _, limit := range []int{-1, 0, 1} {
		assert.ErrorContains(t, threeSteps(t, fake, onlyIda, choirAndGarden, limit), fmt.Sprintf("the number of removals is 2, and the limit is %d:", limit))
	}
	assert.Zero(t, fake.Stats().Writes)

	require.NoError(t, threeSteps(t, fake, onlyIda, choirAndGarden, 2))
	assert.Equal(t, "ida[choir board] nils[] runa[]", memberships(fake))
}

func TestAGroupThatFailsIsNamedAndTheOthersGoOn(t *testing.T) {
	fake := newClub()
	failWritesTo(fake, "choir")
	err := threeSteps(t, fake, []person{row("ida", "Choir")}, choirAndGarden, 2)
	require.ErrorAs(t, err, new(*document360.APIError))
	assert.Regexp(t, `^group "Choir": .*$`, err.Error())
	assert.Equal(t, "ida[choir board] nils[choir] runa[]", memberships(fake))
}

func TestEachGroupThatFailsIsNamed(t *testing.T) {
	fake := newClub()
	failWhen(fake, document360test.Fault{Status: 400}, isWrite)
	err := threeSteps(t, fake, []person{row("ida", "Choir")}, choirAndGarden, 2)
	require.Error(t, err)
	assert.Regexp(t, `^group "Choir": .*\ngroup "Garden": .*$`, err.Error())
}

func TestAnOpaqueGroupFailsEveryNightAndCountsTowardsTheLimit(t *testing.T) {
	fake := newClub()
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "choir", Title: "Choir", AccessScope: document360.ArticleAccess()})
	onlyIda := []person{row("ida", "Choir")}
	for range 2 {
		assert.ErrorIs(t, threeSteps(t, fake, onlyIda, choirAndGarden, 2), document360.ErrOpaqueScope)
		assert.Equal(t, "ida[choir board] nils[choir] runa[]", memberships(fake))
	}
	assert.ErrorContains(t, threeSteps(t, fake, onlyIda, choirAndGarden, 0), "the number of removals is 1")

	goodNight(t, fake, []string{"Garden"}, onlyIda...)
	fake.SeedReaders(member("nils"))
	goodNight(t, fake, choirAndGarden, onlyIda...)
}

func TestThePlanIsNotCheckedAgainButWhoeverJoinsMeanwhileStays(t *testing.T) {
	fake := newClub()
	client := fake.Client()
	removals, err := planRemovals(t.Context(), client, []person{row("ida", "Choir")}, choirAndGarden)
	require.NoError(t, err)
	require.NoError(t, syncReaders(t.Context(), client, "admin", []person{row("nils", "Choir"), row("new", "Choir")}))
	require.NoError(t, applyRemovals(t.Context(), client, removals, 2))
	assert.Equal(t, "ida[choir board] nils[] runa[] new[choir]", memberships(fake))
}

var slowServices = map[string]func(*document360test.Fake){
	"one slow reply": func(fake *document360test.Fake) {
		failWhen(fake, document360test.Fault{Delay: 20 * time.Second}, isWrite)
	},
	"every reply is slow": func(fake *document360test.Fake) { fake.SetLatency(5 * time.Second) },
	"a spent quota":       func(fake *document360test.Fake) { fake.SetQuota(document360test.Quota{PerMinute: 5}) },
}

func TestRemovalsOutlastASlowServiceAndASpentQuota(t *testing.T) {
	for name, prepare := range slowServices {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				fake := newClub()
				prepare(fake)
				goodNight(t, fake, []string{"Choir"}, row("ida", "Choir"))
				assert.Equal(t, "ida[choir board] nils[] runa[garden]", memberships(fake))
			})
		})
	}
}

func TestAnEndedContextIsNoSuccess(t *testing.T) {
	fake := newClub()
	onlyIda := []person{row("ida", "Choir")}
	removals, err := planRemovals(t.Context(), fake.Client(), onlyIda, choirAndGarden)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = planRemovals(ctx, fake.Client(), onlyIda, choirAndGarden)
	assert.ErrorIs(t, err, context.Canceled)
	assert.ErrorIs(t, applyRemovals(ctx, fake.Client(), removals, 2), context.Canceled)
	assert.Equal(t, asAtFirst, memberships(fake))
}

// newCompany spreads its readers over 20 groups, and returns a list that changes nothing.
func newCompany(size int) (fake *document360test.Fake, people []person, titles []string) {
	fake = document360test.New()
	for i := range 20 {
		titles = append(titles, fmt.Sprint("Group ", i))
		fake.SeedGroups(group(fmt.Sprint("g", i), titles[i]))
	}
	for i := range size {
		name := fmt.Sprint("p", i)
		fake.SeedReaders(member(name, fmt.Sprint("g", i%20)))
		people = append(people, row(name, titles[i%20]))
	}
	return fake, people, titles
}

// docs/sync.md gives these figures.
func TestTheCostOfRemovals(t *testing.T) {
	for size, planReads := range map[int]int{2000: 7, 20000: 14} {
		fake, everyone, owned := newCompany(size)
		var people []person
		for i, p := range everyone {
			isLeaver := i < 1000 && i%20 < 4
			if !isLeaver {
				people = append(people, p)
			}
		}
		client := fake.Client()
		removals, err := planRemovals(t.Context(), client, people, owned)
		require.NoError(t, err)
		assert.Len(t, removals, 200)
		assert.Equal(t, document360test.Stats{Reads: planReads}, fake.Stats())

		require.NoError(t, applyRemovals(t.Context(), client, removals, 200))
		assert.Equal(t, document360test.Stats{Reads: planReads + 4*2, Writes: 4}, fake.Stats(), "four groups lose someone")
	}
}

func TestRemoveGoNeedsOnlySyncGo(t *testing.T) {
	assertCompilesOnThePublicAPI(t, "sync.go", "remove.go")
}
