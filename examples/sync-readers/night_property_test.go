package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// changesSince compares the fake's readers with an earlier copy, in the words of changesOf.
func changesSince(fake *document360test.Fake, before []api.Reader) (additions, removals []string) {
	for i, now := range fake.Readers() {
		name := shortName(now.Email)
		var had []string
		if i < len(before) {
			had = before[i].AssociatedReaderGroups
		} else {
			additions = append(additions, "new "+name)
		}
		for _, id := range everyGroup {
			was, is := slices.Contains(had, id), slices.Contains(now.AssociatedReaderGroups, id)
			if is && !was {
				additions = append(additions, name+" +"+id)
			}
			if was && !is {
				removals = append(removals, name+" -"+id)
			}
		}
	}
	return additions, removals
}

func TestANightDoesWhatItsPreviewSaidOrPartOfIt(t *testing.T) {
	outcomes := map[string]int{}
	for seed := range uint64(100) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				random := rand.New(rand.NewPCG(seed, 0))
				fake := randomProject(random)
				for range 5 {
					outcomes[checkRandomNight(t, fake, random)]++
				}
			})
		})
	}
	t.Log(outcomes)
	for _, outcome := range []string{"good", "too many additions", "too many removals", "something left", "another failure"} {
		assert.Greater(t, outcomes[outcome], 10, outcome)
	}
}

func checkRandomNight(t *testing.T, fake *document360test.Fake, random *rand.Rand) (outcome string) {
	people, given := randomList(random)
	tonight := night{AdminID: "admin", OwnedTitles: ownedGroups, MaxAdditions: random.IntN(30), MaxRemovals: random.IntN(20), Out: io.Discard}
	if random.IntN(8) == 0 {
		tonight.OwnedTitles, tonight.MaxRemovals = nil, 0
	}
	fake.SetFaults(nil)
	promised := mustPreview(t, fake, people, tonight.OwnedTitles)

	faultShare := []float64{0, 0.02, 0.1}[random.IntN(3)]
	fake.SetFaults(faultsAtRandom(random.Uint64(), faultShare))
	before := fake.Readers()
	err := tonight.run(t.Context(), fake.Client(), people)

	checkLosses(t, fake, before, given)
	additions, removals := changesSince(fake, before)
	require.LessOrEqual(t, len(additions), tonight.MaxAdditions)
	require.LessOrEqual(t, len(removals), tonight.MaxRemovals)
	done := slices.Concat(additions, removals)
	require.Subset(t, changesOf(promised), done)
	if err != nil {
		return kindOfFailure(err)
	}

	require.ElementsMatch(t, changesOf(promised), done)
	require.Empty(t, promised.Problems)
	if tonight.OwnedTitles != nil {
		checkOwnedGroupsMatch(t, fake, given)
	}
	return "good"
}

func kindOfFailure(err error) string {
	switch text := err.Error(); {
	case strings.Contains(text, "the number of additions"):
		return "too many additions"
	case strings.Contains(text, "the number of removals"):
		return "too many removals"
	case strings.Contains(text, leftToDo):
		return "something left"
	default:
		return "another failure"
	}
}
