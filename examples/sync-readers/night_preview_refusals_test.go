package main

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

func TestARefusedNewcomerIsShownAndHoldsBackTheRemovals(t *testing.T) {
	for want, newcomer := range map[string]person{
		`reader "none": Email is not an email address`:                    entry("none", "", ""),
		`reader "liv.example.com": Email is not an email address`:         entry("liv.example.com", "", ""),
		`reader "liv@": Email is not an email address`:                    entry("liv@ ", "Bj\xf6rn", ""),
		`reader "bj\xf6rn@example.com": Email is not UTF-8`:               entry("bj\xf6rn@example.com", "", ""),
		`reader "liv@example.com": FirstName is not UTF-8`:                entry("liv@example.com", "Bj\xf6rn", ""),
		`reader "liv@example.com": LastName is not UTF-8`:                 entry("liv@example.com", "", "B\x00o\x00"),
		`reader "liv@example.com": LastName holds U+FFFD`:                 entry("liv@example.com", "", "Bj\uFFFDrn"),
		`reader "ida\u200b@example.com": Email has space or an invisible`: entry("ida\u200B@example.com", "", ""),
	} {
		t.Run(want, func(t *testing.T) {
			fake := newClub()
			people := append(listWithoutNils(), newcomer)
			p := mustPreview(t, fake, people, choirAndGarden)
			require.Len(t, p.Refusals, 1)
			assert.ErrorContains(t, p.Refusals[0], want)
			assert.Empty(t, p.Problems)
			assert.Equal(t, 1, p.additions())

			assert.ErrorContains(t, clubNight(1, 1).run(t.Context(), fake.Client(), people), heldBack)
			assert.Equal(t, asAtFirst, memberships(fake))
		})
	}
}

func TestARefusedPersonsAdditionsCountTowardsTheLimit(t *testing.T) {
	fake := newClub()
	people := append(quietList(), row("liv", "Choir"), entry("none", "", "", "Choir"))
	err := clubNight(2, 0).run(t.Context(), fake.Client(), people)
	assert.EqualError(t, err, "nothing was written: the number of additions is 4, and the limit is 2: "+limitAdvice)
	assert.Zero(t, fake.Stats().Writes)
}

func TestThePreviewRefusesANewcomerExactlyIfTheClientDoes(t *testing.T) {
	addresses := []string{"a@b", " a@b\x00", "a", "@", "@b", "a@", "a@\u200B", "\u200B@b", "a@b@", "@a@b", "a @ b", "\xf6@b", "\uFFFD@b", "a\x00@\x00b",
		"a\u200B@b", "a\uFE0F@b", "a\U000E0061@b", "a@" + strings.Repeat("b", 8190), "a@" + strings.Repeat("b", 8191)}
	names := []string{"", "Björn", "Bj\xf6rn", "Bj\uFFFDrn", "\x00", "Bo\x00", "B\x00o", "\xff\xfeB", strings.Repeat("o", 8192) + " ", strings.Repeat("o", 8193)}
	for _, address := range addresses {
		for _, name := range names {
			for _, newcomer := range []person{entry(address, name, ""), entry(address, "", name)} {
				fake := newProject()
				p := mustPreview(t, fake, []person{newcomer}, nil)
				err := syncReaders(t.Context(), fake.Client(), "admin", []person{newcomer})
				_, isRefused := errors.AsType[*document360.ValidationError](err)
				assert.Equal(t, isRefused, len(p.Refusals) == 1, "%q", newcomer)
			}
		}
	}
}

func TestTheRefusalsOfKnownReadersAreTheSyncs(t *testing.T) {
	for name, tc := range map[string]struct {
		nils      api.Reader
		entries   []person
		refusals  int
		holdsBack bool
	}{
		"level 5, and a join":           {opaqueNils("choir"), []person{row("nils", "Choir", "Garden")}, 1, true},
		"level 5, and a new name":       {opaqueNils("choir"), []person{entry("nils@example.com", "Nils", "", "Choir")}, 1, false},
		"level 5, and no change":        {opaqueNils("choir"), []person{row("nils", "Choir")}, 0, false},
		"level 5, and only leaves":      {opaqueNils("choir"), []person{row("nils")}, 0, false},
		"level 5, and not on the list":  {opaqueNils("choir"), nil, 0, false},
		"a name's encoding":             {member("nils", "choir"), []person{entry("nils@example.com", "Bj\xf6rn", "", "Choir")}, 1, false},
		"a name's encoding, and a join": {member("nils", "choir"), []person{entry("nils@example.com", "Bj\xf6rn", "", "Garden")}, 1, true},
	} {
		t.Run(name, func(t *testing.T) {
			fake := newClub()
			fake.SeedReaders(tc.nils)
			runaLeaves := append([]person{row("ida", "Choir")}, tc.entries...)
			p := mustPreview(t, fake, runaLeaves, choirAndGarden)
			require.Len(t, p.Refusals, tc.refusals)
			syncErr := syncReaders(t.Context(), fake.Client(), "admin", runaLeaves)
			assert.Equal(t, strings.ReplaceAll(fmt.Sprint(syncErr), "document360: apply: ", ""), fmt.Sprint(errors.Join(p.Refusals...)))

			err := clubNight(1, 2).run(t.Context(), fake.Client(), runaLeaves)
			leaverKeepsScope := tc.entries == nil
			assert.Equal(t, tc.refusals > 0 || leaverKeepsScope, err != nil)
			runa, _ := fake.Reader("runa")
			assert.Equal(t, tc.holdsBack, len(runa.AssociatedReaderGroups) > 0)
		})
	}
}

func TestARefusalLeavesAPreviewEmpty(t *testing.T) {
	p := mustPreview(t, newClub(), append(quietList(), entry("ida@example.com", "Bj\xf6rn", "")), choirAndGarden)
	assert.Len(t, p.Refusals, 1)
	assert.True(t, p.isEmpty())
}

// docs/sync.md states this limit.
func TestTheServiceCanRefuseSomeoneWhomThePreviewPassed(t *testing.T) {
	fake := newClub()
	people := append(quietList(), entry("liv@example.com,Liv", "", ""))
	assert.Empty(t, mustPreview(t, fake, people, choirAndGarden).Refusals)
	assert.ErrorAs(t, clubNight(1, 0).run(t.Context(), fake.Client(), people), new(*document360.APIError))
}
