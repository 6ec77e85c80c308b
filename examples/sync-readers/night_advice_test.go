package main

// Each test here does what an error or docs/sync.md advises, and checks everyone's access afterwards.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func isAdd(r *http.Request) bool { return r.Method == http.MethodPost }

func TestAdviceWhenNoReaderHasTheAddress(t *testing.T) {
	const advice = "no reader has this address: see the sync's error, correct the row if it is wrong, and run again"
	tonight := clubNight(3, 2)

	t.Run("a damaged row", func(t *testing.T) {
		fake := newClub()
		people := []person{row("ida", "Choir"), entry("nils example.com", "", "", "Choir")}
		err := tonight.run(t.Context(), fake.Client(), people)
		require.ErrorContains(t, err, advice)
		assert.ErrorContains(t, err, "email_id is not an email address")
		assert.Equal(t, asAtFirst, memberships(fake))

		people[1].Email = "nils@example.com"
		require.NoError(t, tonight.run(t.Context(), fake.Client(), people))
		assert.Equal(t, "ida[choir board] nils[choir] runa[]", memberships(fake))
	})
	t.Run("a 503", func(t *testing.T) {
		fake := newClub()
		failWhen(fake, document360test.Fault{Status: 503}, isAdd)
		require.ErrorContains(t, tonight.run(t.Context(), fake.Client(), busyList()), advice)

		fake.SetFaults(nil)
		require.NoError(t, tonight.run(t.Context(), fake.Client(), busyList()))
		assert.Equal(t, afterBusyNight, memberships(fake))
	})
	t.Run("a team account, whose row is left out", func(t *testing.T) {
		fake := newClub()
		failWhen(fake, document360test.Fault{Status: 400}, isAdd)
		require.ErrorContains(t, tonight.run(t.Context(), fake.Client(), append(listWithoutNils(), row("admin", "Choir"))), advice)

		require.NoError(t, tonight.run(t.Context(), fake.Client(), listWithoutNils()))
		assert.Equal(t, afterNilsLeft, memberships(fake))
	})
}

func TestAdviceWhenSomeoneIsNotYetInAGroup(t *testing.T) {
	const advice = `not yet in ["Garden"]: run again, and if this stays, see the sync's error or add them in the portal`
	tonight := clubNight(3, 2)

	t.Run("a 503", func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			fake := newClub()
			failWhen(fake, document360test.Fault{Status: 503}, func(r *http.Request) bool { return r.Method == http.MethodPut })
			require.ErrorContains(t, tonight.run(t.Context(), fake.Client(), busyList()), advice)
			assert.Equal(t, asAtFirst+" liv[choir]", memberships(fake))

			fake.SetFaults(nil)
			require.NoError(t, tonight.run(t.Context(), fake.Client(), busyList()))
			assert.Equal(t, afterBusyNight, memberships(fake))
		})
	})
	t.Run("a name that is refused", func(t *testing.T) {
		fake := newClub()
		people := busyList()
		people[0].LastName = "Ren\xe9"
		for range 2 {
			err := tonight.run(t.Context(), fake.Client(), people)
			require.ErrorContains(t, err, advice)
			assert.ErrorContains(t, err, "last_name is not UTF-8")
		}

		people[0].LastName = "René"
		require.NoError(t, tonight.run(t.Context(), fake.Client(), people))
		assert.Equal(t, afterBusyNight, memberships(fake))
	})
	t.Run("an opaque scope", func(t *testing.T) {
		fake := newClub()
		nils := opaqueNils("choir")
		fake.SeedReaders(nils)
		for range 2 {
			require.ErrorContains(t, tonight.run(t.Context(), fake.Client(), busyList()), advice)
		}

		nils.AssociatedReaderGroups = []string{"choir", "garden"}
		fake.SeedReaders(nils)
		require.NoError(t, tonight.run(t.Context(), fake.Client(), busyList()))
		assert.Equal(t, afterBusyNight, memberships(fake))
		assert.Equal(t, document360.ArticleAccess(), fake.Readers()[1].AccessScope)
	})
}

func TestAdviceWhenALimitIsPassed(t *testing.T) {
	const advice = "mend the list, or if each of these changes is right, raise the limit for this one run"
	for name, tc := range map[string]struct {
		usual, raised night
		damaged       []person
	}{
		"additions": {clubNight(1, 9), clubNight(3, 9), []person{row("ida", "Garden"), row("nils", "Board"), row("runa", "Choir")}},
		"removals":  {clubNight(9, 1), clubNight(9, 2), []person{row("ida", "Board")}},
	} {
		t.Run(name, func(t *testing.T) {
			fake := newClub()
			require.ErrorContains(t, tc.usual.run(t.Context(), fake.Client(), tc.damaged), advice)
			require.NoError(t, tc.usual.run(t.Context(), fake.Client(), quietList()), "the list is mended")
			assert.Equal(t, asAtFirst, memberships(fake))

			require.ErrorContains(t, tc.usual.run(t.Context(), fake.Client(), busyList()), advice)
			require.NoError(t, tc.raised.run(t.Context(), fake.Client(), busyList()), "each change is right")
			require.ErrorContains(t, tc.usual.run(t.Context(), fake.Client(), tc.damaged), advice, "the usual limit guards the next night")
			assert.Equal(t, afterBusyNight, memberships(fake))
		})
	}
}

// runWithChoirAs runs a night in which Nils leaves, with Choir's title as the list and the owned titles spell it.
func runWithChoirAs(t *testing.T, fake *document360test.Fake, listed, owned string) error {
	tonight := clubNight(0, 2)
	tonight.OwnedTitles = []string{owned, "Garden"}
	return tonight.run(t.Context(), fake.Client(), []person{row("ida", listed), row("runa", "Garden")})
}

func TestAdviceWhenATitleMatchesNoGroup(t *testing.T) {
	const advice = "correct the title, also if the group was renamed; " +
		"if the group is new, create it, and add it to the owned titles if the list decides its members"

	t.Run("a typo", func(t *testing.T) {
		fake := newClub()
		people := []person{row("ida", "Chior"), row("runa", "Garden")}
		require.ErrorContains(t, clubNight(0, 2).run(t.Context(), fake.Client(), people), advice)

		people[0].Groups = []string{"Choir"}
		require.NoError(t, clubNight(0, 2).run(t.Context(), fake.Client(), people))
		assert.Equal(t, afterNilsLeft, memberships(fake))
	})
	t.Run("a rename", func(t *testing.T) {
		fake := newClub()
		fake.SeedGroups(group("choir", "Singers"))
		require.ErrorContains(t, runWithChoirAs(t, fake, "Choir", "Choir"), advice)
		require.ErrorContains(t, runWithChoirAs(t, fake, "Singers", "Choir"), advice)
		require.ErrorContains(t, runWithChoirAs(t, fake, "Choir", "Singers"), advice)
		assert.Equal(t, asAtFirst, memberships(fake))

		require.NoError(t, runWithChoirAs(t, fake, "Singers", "Singers"))
		assert.Equal(t, afterNilsLeft, memberships(fake))
	})
	t.Run("a new group whose members the list decides", func(t *testing.T) {
		fake := newClub()
		tonight := clubNight(1, 1)
		people := append(listWithoutNils(), row("nils", "Kitchen"))
		require.ErrorContains(t, tonight.run(t.Context(), fake.Client(), people), advice)

		fake.SeedGroups(group("kitchen", "Kitchen"))
		tonight.OwnedTitles = []string{"Choir", "Garden", "Kitchen"}
		require.NoError(t, tonight.run(t.Context(), fake.Client(), people))
		assert.Equal(t, "ida[choir board] nils[kitchen] runa[garden]", memberships(fake))

		require.NoError(t, tonight.run(t.Context(), fake.Client(), listWithoutNils()))
		assert.Equal(t, afterNilsLeft, memberships(fake))
	})
	t.Run("a new group that others fill too", func(t *testing.T) {
		fake := newClub()
		people := append(quietList(), row("nils", "Guests"))
		require.ErrorContains(t, clubNight(1, 1).run(t.Context(), fake.Client(), people), advice)

		fake.SeedGroups(group("guests", "Guests"))
		fake.SeedReaders(member("bo", "guests"))
		require.NoError(t, clubNight(1, 1).run(t.Context(), fake.Client(), people))
		assert.Equal(t, "ida[choir board] nils[choir guests] runa[garden] bo[guests]", memberships(fake))
	})
}

func TestAdviceWhenATitleMatchesSeveralGroups(t *testing.T) {
	const advice = "spell it exactly as the group that you mean; " +
		"if they are spelt alike or differ only in padding, rename only those that the list has never filled"
	const want = afterNilsLeft + " bo[twin]"
	clubWithTwin := func(title string) *document360test.Fake {
		fake := newClub()
		fake.SeedGroups(group("twin", title))
		fake.SeedReaders(member("bo", "twin"))
		return fake
	}

	t.Run("they are spelt differently", func(t *testing.T) {
		fake := clubWithTwin("CHOIR")
		require.ErrorContains(t, runWithChoirAs(t, fake, "choir", "choir"), `it matches the groups ["Choir" "CHOIR"], with the IDs ["choir" "twin"]: `+advice)
		require.ErrorContains(t, runWithChoirAs(t, fake, "Choir", "choir"), advice)
		require.ErrorContains(t, runWithChoirAs(t, fake, "choir", "Choir"), advice)

		require.NoError(t, runWithChoirAs(t, fake, "Choir", "Choir"))
		assert.Equal(t, want, memberships(fake))
	})
	for _, twinTitle := range []string{"Choir", "Choir ", "\u200BChoir"} {
		t.Run(fmt.Sprintf("the other is %q", twinTitle), func(t *testing.T) {
			fake := clubWithTwin(twinTitle)
			err := runWithChoirAs(t, fake, "Choir", "Choir")
			require.ErrorIs(t, err, document360.ErrAmbiguous)
			require.ErrorContains(t, err, advice)

			fake.SeedGroups(group("twin", "Youth choir"))
			require.NoError(t, runWithChoirAs(t, fake, "Choir", "Choir"))
			assert.Equal(t, want, memberships(fake))
		})
	}
}

func TestAdviceWhenAReadersScopeIsOpaque(t *testing.T) {
	for name, lastName := range map[string]string{"a right row": "Björn", "a row in Windows-1252": "Bj\xf6rn"} {
		t.Run(name, func(t *testing.T) {
			fake := newClub()
			fake.SeedReaders(opaqueNils("choir", "board"))
			tonight := clubNight(1, 1)
			people := append(listWithoutNils(), entry("nils@example.com", "Nils", lastName, "Garden"))
			require.ErrorIs(t, tonight.run(t.Context(), fake.Client(), people), document360.ErrOpaqueScope)

			inThePortal := opaqueNils("choir", "board", "garden")
			inThePortal.FirstName = "Nils"
			inThePortal.LastName = "Björn"
			fake.SeedReaders(inThePortal)
			if lastName != inThePortal.LastName {
				require.ErrorIs(t, tonight.run(t.Context(), fake.Client(), people), document360.ErrOpaqueScope)
				people[2].LastName = inThePortal.LastName
			}
			require.NoError(t, tonight.run(t.Context(), fake.Client(), people))
			assert.Equal(t, "ida[choir board] nils[board garden] runa[garden]", memberships(fake))
			assert.Equal(t, document360.ArticleAccess(), fake.Readers()[1].AccessScope)
		})
	}
}

func TestAdviceWhenSomethingIsLeft(t *testing.T) {
	tonight := clubNight(1, 1)
	for name, tc := range map[string]struct {
		prepare    func(*document360test.Fake)
		errorAbove error
		stays      bool
	}{
		"a member was dropped":     {prepare: func(fake *document360test.Fake) { showOnlyInChoir(fake, "nils") }},
		"the group lacks a leaver": {prepare: func(fake *document360test.Fake) { showOnlyInChoir(fake, "ida") }, stays: true},
		"a write was refused once": {
			prepare: func(fake *document360test.Fake) {
				failWhen(fake, document360test.Fault{Status: 403}, func(r *http.Request) bool { return isWrite(r) && fake.Stats().Writes == 1 })
			},
			errorAbove: document360.ErrForbidden,
		},
		"an opaque group": {
			prepare: func(fake *document360test.Fake) {
				fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "choir", Title: "Choir", AccessScope: document360.ArticleAccess()})
			},
			errorAbove: document360.ErrOpaqueScope, stays: true,
		},
		"a group that names a deleted category": {
			prepare: func(fake *document360test.Fake) {
				fake.SeedCategories("v1", "en", lookup.Category{ID: "kept"})
				scope := document360.CategoryAccess(api.CategoryScope{ProjectVersionID: "v1", LanguageCode: "en", CategoryID: "deleted"})
				fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "choir", Title: "Choir", AccessScope: scope})
			},
			stays: true,
		},
	} {
		t.Run(name, func(t *testing.T) {
			fake := newClub()
			fake.SeedReaders(member("ida", "board", "choir")) // in the order that rejoining Choir gives
			tc.prepare(fake)
			err := tonight.run(t.Context(), fake.Client(), listWithoutNils())
			require.ErrorContains(t, err, leftToDo)
			if tc.errorAbove != nil {
				assert.ErrorIs(t, err, tc.errorAbove)
				assert.ErrorContains(t, err, "\n"+leftToDo)
			}

			if tc.stays {
				err := tonight.run(t.Context(), fake.Client(), listWithoutNils())
				require.ErrorContains(t, err, `"nils@example.com" leaves "Choir"`)
				fake.SeedReaders(member("nils"))
			}
			require.NoError(t, tonight.run(t.Context(), fake.Client(), listWithoutNils()))
			assert.Equal(t, "ida[board choir] nils[] runa[garden]", memberships(fake))
		})
	}
}

func TestAdviceForRetiringAGroup(t *testing.T) {
	fake := newClub()
	client := fake.Client()
	people := []person{row("ida", "Choir"), row("nils", "Choir"), row("runa", "Choir")}
	tonight := clubNight(1, 1)
	require.NoError(t, tonight.run(t.Context(), client, people))
	assert.Equal(t, "ida[choir board] nils[choir] runa[choir]", memberships(fake))

	_, err := client.DeleteReaderGroup(t.Context(), "garden")
	require.NoError(t, err)
	require.ErrorContains(t, tonight.run(t.Context(), client, people[:2]), heldBack, "a deleted group is still owned")

	tonight.OwnedTitles = []string{"Choir"}
	require.NoError(t, tonight.run(t.Context(), client, people[:2]))
	assert.Equal(t, "ida[choir board] nils[choir] runa[]", memberships(fake))
}

func TestMendingTheListUndoesAWrongJoinOnlyInAnOwnedGroup(t *testing.T) {
	fake := newClub()
	require.NoError(t, clubNight(2, 0).run(t.Context(), fake.Client(), append(quietList(), row("runa", "Choir", "Board"))))
	require.NoError(t, clubNight(0, 2).run(t.Context(), fake.Client(), quietList()))
	assert.Equal(t, "ida[choir board] nils[choir] runa[garden board]", memberships(fake))
}

func TestNoNightFailsForAGroupThatIsNotOwned(t *testing.T) {
	fake := newClub()
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "band", Title: "Band", AccessScope: document360.VersionAccess("v2")})
	tonight := clubNight(1, 1)
	require.NoError(t, tonight.run(t.Context(), fake.Client(), append(quietList(), row("nils", "Band"))))
	require.NoError(t, tonight.run(t.Context(), fake.Client(), listWithoutNils()))
	assert.Equal(t, "ida[choir board] nils[band] runa[garden]", memberships(fake))
}

// The guide advises a separate group for one more grant.
func TestASeparateGroupOutlastsTheNightsUnlessItIsOwned(t *testing.T) {
	fake := newClub()
	nils, _ := fake.Reader("nils")
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "billing", Title: "Billing", AccessScope: document360.VersionAccess("v2")})
	require.NoError(t, fake.Client().AddGroupMembers(t.Context(), "billing", nils))
	tonight := clubNight(0, 1)
	require.NoError(t, tonight.run(t.Context(), fake.Client(), listWithoutNils()))
	assert.Equal(t, "ida[choir board] nils[billing] runa[garden]", memberships(fake))

	tonight.OwnedTitles = []string{"Choir", "Garden", "Billing"}
	require.NoError(t, tonight.run(t.Context(), fake.Client(), listWithoutNils()))
	assert.Equal(t, afterNilsLeft, memberships(fake))
}

// clientThatCannotList leaves one reader out of each listing, as the service may do with a deactivated one.
func clientThatCannotList(t *testing.T, fake *document360test.Fake, readerID string) *document360.Client {
	stub := roundTripper(func(r *http.Request) (*http.Response, error) {
		resp, err := fake.HTTPClient().Transport.RoundTrip(r)
		if err != nil || isWrite(r) || r.URL.Path != "/v2/Readers" {
			return resp, err
		}
		var page struct{ Result []api.Reader }
		require.NoError(t, json.NewDecoder(resp.Body).Decode(&page))
		listed := []api.Reader{}
		for _, reader := range page.Result {
			if reader.ReaderID != readerID {
				listed = append(listed, reader)
			}
		}
		body, err := json.Marshal(map[string]any{"success": true, "result": listed})
		return &http.Response{StatusCode: 200, Body: io.NopCloser(bytes.NewReader(body))}, err
	})
	return fake.Client(document360.WithHTTPClient(&http.Client{Transport: stub}))
}

func TestAReaderWhoIsNotListed(t *testing.T) {
	tonight := clubNight(2, 1)
	runaLeaves := []person{row("ida", "Choir"), row("nils", "Choir")}

	t.Run("stays unnoticed as a leaver", func(t *testing.T) {
		fake := newClub()
		require.NoError(t, tonight.run(t.Context(), clientThatCannotList(t, fake, "nils"), listWithoutNils()))
		assert.Equal(t, asAtFirst, memberships(fake))
	})
	t.Run("gets a second reader if the add is accepted", func(t *testing.T) {
		fake := newClub()
		require.NoError(t, tonight.run(t.Context(), clientThatCannotList(t, fake, "nils"), quietList()))
		assert.Equal(t, asAtFirst+" nils[choir]", memberships(fake))
	})
	for _, mend := range []string{"is reactivated", "is left out"} {
		t.Run("holds back the removals until the person "+mend, func(t *testing.T) {
			fake := newClub()
			failWhen(fake, document360test.Fault{Status: 400}, isAdd)
			client, people := clientThatCannotList(t, fake, "nils"), runaLeaves
			require.ErrorContains(t, tonight.run(t.Context(), client, people), heldBack)

			if mend == "is reactivated" {
				client = fake.Client()
			} else {
				people = people[:1]
			}
			require.NoError(t, tonight.run(t.Context(), client, people))
			assert.Equal(t, "ida[choir board] nils[choir] runa[]", memberships(fake))
		})
	}
}
