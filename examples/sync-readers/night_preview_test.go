package main

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// changesOf names each change by the start of the address and the ID of the group.
func changesOf(p preview) []string {
	var changes []string
	for _, email := range p.NewReaders {
		changes = append(changes, "new "+shortName(email))
	}
	for _, j := range p.Joins {
		changes = append(changes, shortName(j.Email)+" +"+j.Group.ReaderGroupID)
	}
	for _, r := range p.Removals {
		changes = append(changes, shortName(r.Reader.Email)+" -"+r.Group.ReaderGroupID)
	}
	return changes
}

func mustPreview(t *testing.T, fake *document360test.Fake, people []person, owned []string) preview {
	writes := fake.Stats().Writes
	p, err := previewNight(t.Context(), fake.Client(), people, owned)
	require.NoError(t, err)
	require.Equal(t, writes, fake.Stats().Writes, "a preview writes nothing")
	return p
}

func TestAPreviewListsEachChangeOfAccess(t *testing.T) {
	for name, tc := range map[string]struct {
		people []person
		owned  []string
		want   []string
	}{
		"a newcomer, a mover and a leaver": {busyList(), choirAndGarden, []string{"new liv", "nils +garden", "liv +choir", "ida -choir", "nils -choir"}},
		"no owned title":                   {busyList(), nil, []string{"new liv", "nils +garden", "liv +choir"}},
		"no title at all":                  {[]person{row("liv")}, []string{" "}, []string{"new liv"}},
		"no list and no owned title":       {nil, nil, nil},
		"only a name":                      {append(quietList(), entry("ida@example.com", "Ida", "Berg")), choirAndGarden, nil},
		"entries as they are typed": {
			append(quietList(), entry("\uFEFFliv@example.com ", "", "", "board "), row("LIV", "Board", "CHOIR"), row("Runa", "choir", "Choir")),
			choirAndGarden, []string{"new liv", "runa +choir", "liv +choir", "liv +board"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := mustPreview(t, newClub(), tc.people, tc.owned)
			assert.Equal(t, tc.want, changesOf(p))
			assert.Empty(t, p.Problems)
		})
	}
}

func TestEachAccountOfAnAddressIsAJoin(t *testing.T) {
	fake := newClub()
	fake.SeedReaders(member("Nils", "choir"))
	p := mustPreview(t, fake, append(quietList(), row("nils", "Garden")), choirAndGarden)
	assert.Equal(t, []string{"nils +garden", "Nils +garden"}, changesOf(p))
}

func TestOnlyAJoinToAGroupThatIsNotOwnedSaysSo(t *testing.T) {
	p := mustPreview(t, newClub(), append(quietList(), row("runa", "Board", "Choir"), row("liv", "Board")), choirAndGarden)
	assert.Equal(t, `Problems: 0, removals: 0, additions: 4 (new readers: 1, joins: 3), renames: 0, refusals: 0
  "liv@example.com" becomes a reader
  "runa@example.com" joins "Choir"
  "runa@example.com" joins "Board", which is not owned
  "liv@example.com" joins "Board", which is not owned`, p.String())
}

func TestAPreviewsProblemsAreThePlansAndItsRemovalsAreStillListed(t *testing.T) {
	for name, tc := range map[string]struct {
		people []person
		owned  []string
		want   []string
	}{
		"an empty list":       {nil, []string{"Garden"}, []string{"runa -garden"}},
		"a wrong title":       {[]person{row("ida", "Choir"), row("nils", "Chior")}, []string{"Choir"}, []string{"nils -choir"}},
		"a wrong owned title": {[]person{row("ida", "Choir")}, []string{"Choir", "Gardne"}, []string{"nils -choir"}},
		"a shared title":      {[]person{row("ida", "Choir", "Board")}, []string{"Choir"}, []string{"nils -choir"}},
		"two causes":          {[]person{row("ida", "Choir", "Bord"), entry("", "Nils", "")}, []string{"Choir"}, []string{"nils -choir"}},
	} {
		t.Run(name, func(t *testing.T) {
			fake := newClub()
			fake.SeedGroups(group("twin", "Board"))
			p := mustPreview(t, fake, tc.people, tc.owned)
			assert.Equal(t, tc.want, changesOf(p))
			_, err := planRemovals(t.Context(), fake.Client(), tc.people, tc.owned)
			assert.EqualError(t, err, fmt.Sprint(heldBack, errors.Join(p.Problems...)))
		})
	}
}

func TestAListingThatLacksAFieldIsAProblem(t *testing.T) {
	for _, tc := range []struct {
		path, result string
		want         error
	}{
		{"/v2/Readers", `{"reader_id":"runa","email":"runa@example.com"}`, errUnreadGroups},
		{"/v2/Readers/groups", `{"reader_group_id":"board","title":"Board"},{"title":"Garden"}`, errUnreadID},
	} {
		client := clientWithFirstPage(newClub(), tc.path, tc.result)
		p, err := previewNight(t.Context(), client, []person{row("runa", "Garden")}, []string{"Garden"})
		require.NoError(t, err)
		require.Len(t, p.Problems, 1)
		assert.ErrorIs(t, p.Problems[0], tc.want)
		assert.Empty(t, changesOf(p))
	}
}

func TestAListingThatBreaksOffGivesNoPreviewAndNoNight(t *testing.T) {
	for _, path := range []string{"/v2/Readers/groups", "/v2/Readers"} {
		for _, page := range []string{"1", "2"} {
			fake := newClub()
			refusePage(fake, path, page)
			p, err := previewNight(t.Context(), fake.Client(), busyList(), choirAndGarden)
			assert.ErrorIs(t, err, document360.ErrUnauthorized)
			assert.Zero(t, p)
			assert.ErrorIs(t, clubNight(9, 9).run(t.Context(), fake.Client(), busyList()), document360.ErrUnauthorized)
			assert.Zero(t, fake.Stats().Writes)
		}
	}
}

func BenchmarkKeepShown(b *testing.B) {
	for _, size := range []int{20000, 80000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			var p preview
			for i := range size {
				p.Removals = append(p.Removals, removal{Reader: member(fmt.Sprint("p", i)), Group: group("choir", "Choir")})
			}
			for b.Loop() {
				require.Equal(b, size, len(p.keepShown(p.Removals)))
			}
		})
	}
}

func TestAPreviewShowsInvisibleCharacters(t *testing.T) {
	p := preview{
		NewReaders: []string{"li\u200Bv@example.com"},
		Joins:      []join{{Email: "li\u200Bv@example.com", Group: group("g", "Gar\u00a0den"), IsOwned: true}},
		Removals:   []removal{{Reader: api.Reader{Email: "ida\n@example.com"}, Group: group("c", "Choir\u200B")}},
		Problems:   []error{errors.New("first"), errors.New("second")},
		Refusals:   []error{errors.New("third"), errors.New("fourth"), errors.New("fifth")},
		Renames: []document360.Change{{
			Before: reader("bo@example.com", "Bo ", ""),
			After:  api.UpdateReaderRequest{FirstName: new("Bo"), LastName: new("Be\nrg")},
		}},
	}
	assert.Equal(t, `Problems: 2, removals: 1, additions: 2 (new readers: 1, joins: 1), renames: 1, refusals: 3
  problem: first
  problem: second
  refusal: third
  refusal: fourth
  refusal: fifth
  "ida\n@example.com" leaves "Choir\u200b"
  "li\u200bv@example.com" becomes a reader
  "li\u200bv@example.com" joins "Gar\u00a0den"
  "bo@example.com" is renamed from "Bo " "" to "Bo" "Be\nrg"`, p.String())
}
