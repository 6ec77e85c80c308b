package main

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// In a random project each group's title is its ID, and each person has one account.
var (
	everyGroup  = []string{"choir", "garden", "kitchen", "board", "guests"}
	ownedGroups = everyGroup[:3]

	randomFaults = []document360test.Fault{
		{Status: 400}, {Status: 401}, {Status: 403, Body: "<html>"}, {Status: 404}, {Status: 429}, {Status: 503}, {Drop: true},
		{Status: 200, Body: `{"success":false}`}, {Status: 500, AfterRun: true}, {Drop: true, AfterRun: true},
	}
)

const randomPeople = 8

func someGroups(random *rand.Rand) []string {
	return slices.DeleteFunc(slices.Clone(everyGroup), func(string) bool { return random.IntN(3) > 0 })
}

func randomProject(random *rand.Rand) *document360test.Fake {
	fake := document360test.New()
	for _, id := range everyGroup {
		fake.SeedGroups(group(id, id))
	}
	for i := range randomPeople - 2 {
		r := member(fmt.Sprint("p", i), someGroups(random)...)
		r.IsInviteSSOUser = random.IntN(5) == 0
		if random.IntN(12) == 0 {
			r.AccessScope = document360.ArticleAccess()
		}
		fake.SeedReaders(r)
	}
	return fake
}

// randomList returns a list as it was typed, and the groups that it is meant to give each address.
func randomList(random *rand.Rand) (people []person, given map[string][]string) {
	asTyped := func(text string) string {
		return []string{text, strings.ToUpper(text), "\uFEFF" + text + " "}[random.IntN(3)]
	}
	given = map[string][]string{}
	for range randomPeople {
		email := fmt.Sprintf("p%d@example.com", random.IntN(randomPeople))
		p := person{Email: asTyped(email)}
		for _, id := range someGroups(random) {
			given[email] = append(given[email], id)
			p.Groups = append(p.Groups, asTyped(id))
		}
		people = append(people, p)
	}

	damaged := &people[random.IntN(len(people))]
	switch random.IntN(16) {
	case 0:
		people = nil
	case 1:
		for i := range people {
			people[i].Groups = []string{""}
		}
	case 2:
		damaged.Email = ""
	case 3:
		damaged.Email = strings.ReplaceAll(damaged.Email, "@", " ")
	case 4:
		damaged.Groups = []string{"Chior"}
	}
	return people, given
}

// faultsAtRandom has a generator for each URL, so that a seed gives the same
// night in whatever order the sync's writes arrive.
func faultsAtRandom(seed uint64, share float64) func(*http.Request) document360test.Fault {
	generators := map[string]*rand.Rand{}
	return func(r *http.Request) document360test.Fault {
		url := r.URL.RequestURI()
		if generators[url] == nil {
			generators[url] = rand.New(rand.NewPCG(seed, uint64(crc32.ChecksumIEEE([]byte(url)))))
		}
		random := generators[url]
		if random.Float64() >= share {
			return document360test.Fault{}
		}
		return randomFaults[random.IntN(len(randomFaults))]
	}
}

// checkLosses returns how many memberships the night took away.
func checkLosses(t *testing.T, fake *document360test.Fake, before []api.Reader, given map[string][]string) (losses int) {
	for _, was := range before {
		now, exists := fake.Reader(was.ReaderID)
		require.True(t, exists)
		require.Equal(t, was.AccessScope, now.AccessScope)
		wanted := given[strings.ToLower(was.Email)]
		for _, id := range was.AssociatedReaderGroups {
			if slices.Contains(now.AssociatedReaderGroups, id) {
				continue
			}
			losses++
			require.Contains(t, ownedGroups, id, "%s lost a group that is not owned", was.Email)
			require.NotContains(t, wanted, id, "%s lost a group that the list gives", was.Email)
			require.Subset(t, now.AssociatedReaderGroups, wanted, "%s left a group before joining the new ones", was.Email)
		}
	}
	return losses
}

func checkOwnedGroupsMatch(t *testing.T, fake *document360test.Fake, given map[string][]string) {
	for _, r := range fake.Readers() {
		for _, id := range ownedGroups {
			isGiven := slices.Contains(given[strings.ToLower(r.Email)], id)
			require.Equal(t, isGiven, slices.Contains(r.AssociatedReaderGroups, id), "%s in %s", r.Email, id)
		}
	}
}

func TestNoNightTakesAwayWhatTheListGivesOrDoesNotOwn(t *testing.T) {
	var goodNights, failedNights, allLosses int
	for seed := range uint64(100) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				random := rand.New(rand.NewPCG(seed, 0))
				fake := randomProject(random)
				for range 5 {
					people, given := randomList(random)
					limit := random.IntN(20)
					faultShare := []float64{0, 0.05, 0.2}[random.IntN(3)]
					fake.SetFaults(faultsAtRandom(random.Uint64(), faultShare))

					before := fake.Readers()
					err := threeSteps(t, fake, people, ownedGroups, limit)
					losses := checkLosses(t, fake, before, given)
					require.LessOrEqual(t, losses, limit)
					allLosses += losses
					if err != nil {
						failedNights++
						continue
					}

					goodNights++
					checkOwnedGroupsMatch(t, fake, given)
					fake.SetFaults(nil)
					requireNextNightWritesNothing(t, fake, people, ownedGroups)
				}
			})
		})
	}
	t.Logf("%d good nights, %d failed nights, %d removals", goodNights, failedNights, allLosses)
	assert.Greater(t, goodNights, 50)
	assert.Greater(t, failedNights, 50)
	assert.Greater(t, allLosses, 100)
}
