package docs

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

var (
	free = api.ReaderGroup{ReaderGroupID: "free", Title: "Free", AccessScope: document360.NoAccess()}
	pro  = api.ReaderGroup{ReaderGroupID: "pro", Title: "Pro", AccessScope: document360.ProjectAccess()}
)

func moveOneReader(ctx context.Context, client *document360.Client, from, to api.ReaderGroup) (bool, error) {
	change, err := client.EditReader(ctx, "ada@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
		for i, id := range next.AssociatedReaderGroups {
			if strings.EqualFold(id, from.ReaderGroupID) {
				next.AssociatedReaderGroups[i] = to.ReaderGroupID
			}
		}
		return nil
	})
	return change.Applied, err
}

func adaIn(groupIDs ...string) *document360test.Fake {
	fake := document360test.New()
	fake.SeedGroups(free, pro)
	fake.SeedReaders(api.Reader{ReaderID: "ada", Email: "ada@example.com", AssociatedReaderGroups: groupIDs, AccessScope: document360.VersionAccess(v1)})
	return fake
}

func TestMoveOneReader(t *testing.T) {
	for _, tc := range []struct {
		before, after []string
		writes        int
	}{
		{[]string{"free", "beta"}, []string{"pro", "beta"}, 1},
		{[]string{"free", "pro"}, []string{"pro"}, 1},
		{[]string{"pro"}, []string{"pro"}, 0},
		{[]string{"beta"}, []string{"beta"}, 0},
	} {
		fake := adaIn(tc.before...)
		applied, err := moveOneReader(t.Context(), fake.Client(), free, pro)
		require.NoError(t, err)
		assert.Equal(t, tc.writes == 1, applied)
		assert.Equal(t, tc.after, fake.Readers()[0].AssociatedReaderGroups)
		assert.Equal(t, document360.VersionAccess(v1), fake.Readers()[0].AccessScope)
		assert.Equal(t, document360test.Stats{Reads: 1, Writes: tc.writes}, fake.Stats())
	}
}

// overlap runs two jobs on one client, 500 times. They start within 400 ms, in either order,
// with Ada in Free. The latency is 100 ms, and a fifth of the replies are a second late.
func overlap(t *testing.T, first, second func(context.Context, *document360.Client), check func(*document360test.Fake)) {
	for seed := range uint64(500) {
		synctest.Test(t, func(t *testing.T) {
			starts, delays := rand.New(rand.NewPCG(seed, 0)), rand.New(rand.NewPCG(seed, 1))
			fake := adaIn("free")
			fake.SetLatency(100 * time.Millisecond)
			fake.SetFaults(func(*http.Request) document360test.Fault {
				if delays.IntN(5) == 0 {
					return document360test.Fault{Delay: time.Second}
				}
				return document360test.Fault{}
			})
			client := fake.Client()
			var jobs sync.WaitGroup
			for _, job := range []func(context.Context, *document360.Client){first, second} {
				start := time.Duration(starts.Int64N(int64(400 * time.Millisecond)))
				jobs.Go(func() {
					time.Sleep(start)
					job(t.Context(), client)
				})
			}
			jobs.Wait()
			check(fake)
		})
	}
}

func TestAMoveBesideAnOffboardingLeavesNoAccess(t *testing.T) {
	outcomes := map[bool]int{}
	upgrade := func(ctx context.Context, client *document360.Client) {
		applied, err := moveOneReader(ctx, client, free, pro)
		assert.NoError(t, err)
		outcomes[applied]++
	}
	offboard := func(ctx context.Context, client *document360.Client) {
		assert.NoError(t, offboardAndKeepTheAccount(ctx, client, "ada@example.com"))
	}
	overlap(t, upgrade, offboard, func(fake *document360test.Fake) {
		assert.Empty(t, fake.Readers()[0].AssociatedReaderGroups)
		assert.Equal(t, document360.NoAccess(), fake.Readers()[0].AccessScope)
	})
	assert.Len(t, outcomes, 2, "each goes first at times")
}

func TestAMoveBesideTheMoveBackLeavesOneGroup(t *testing.T) {
	var wasDowngraded bool
	upgrade := func(ctx context.Context, client *document360.Client) {
		applied, err := moveOneReader(ctx, client, free, pro)
		assert.NoError(t, err)
		assert.True(t, applied)
	}
	downgrade := func(ctx context.Context, client *document360.Client) {
		var err error
		wasDowngraded, err = moveOneReader(ctx, client, pro, free)
		assert.NoError(t, err)
	}
	outcomes := map[string]int{}
	overlap(t, upgrade, downgrade, func(fake *document360test.Fake) {
		outcomes[fmt.Sprint(wasDowngraded, fake.Readers()[0].AssociatedReaderGroups)]++
	})
	assert.ElementsMatch(t, []string{"true [free]", "false [pro]"}, slices.Collect(maps.Keys(outcomes)))
}

// This is why the guide warns against the bulk recipe while others change the same readers.
func TestABulkMoveCanUndoAnOffboarding(t *testing.T) {
	upgrade := func(ctx context.Context, client *document360.Client) {
		assert.NoError(t, moveManyReaders(ctx, client, free, pro))
	}
	offboard := func(ctx context.Context, client *document360.Client) {
		assert.NoError(t, offboardAndKeepTheAccount(ctx, client, "ada@example.com"))
	}
	undone := 0
	overlap(t, upgrade, offboard, func(fake *document360test.Fake) {
		if slices.Contains(fake.Readers()[0].AssociatedReaderGroups, "pro") {
			undone++
		}
	})
	t.Logf("%d offboardings were undone", undone)
	assert.Positive(t, undone)
}

func moveManyReaders(ctx context.Context, client *document360.Client, from, to api.ReaderGroup) error {
	isFrom := func(id string) bool { return strings.EqualFold(id, from.ReaderGroupID) }
	var readers []api.Reader
	for reader, err := range client.ListReaders(ctx, nil) {
		if err != nil {
			return err // The list is incomplete.
		}
		if slices.ContainsFunc(reader.AssociatedReaderGroups, isFrom) {
			readers = append(readers, reader)
		}
	}
	if err := client.AddGroupMembers(ctx, to.ReaderGroupID, readers...); err != nil {
		return err
	}
	return client.RemoveGroupMembers(ctx, from.ReaderGroupID, readers...)
}

func TestMoveManyReaders(t *testing.T) {
	from, to := api.ReaderGroup{ReaderGroupID: "trial"}, api.ReaderGroup{ReaderGroupID: "paid"}
	fake, err := cook(t, 2+6, func(ctx context.Context, client *document360.Client) error {
		return moveManyReaders(ctx, client, from, to)
	})
	require.NoError(t, err)
	for _, r := range fake.Readers() {
		assert.Equal(t, []string{"paid"}, r.AssociatedReaderGroups)
	}
}

func TestABulkMoveLeavesOtherReadersAlone(t *testing.T) {
	fake := adaIn("free", "beta")
	outsider := api.Reader{ReaderID: "bo", AssociatedReaderGroups: []string{"beta"}, AccessScope: document360.NoAccess()}
	fake.SeedReaders(outsider)
	require.NoError(t, moveManyReaders(t.Context(), fake.Client(), free, pro))
	assert.Equal(t, []string{"beta", "pro"}, fake.Readers()[0].AssociatedReaderGroups)
	assert.Equal(t, outsider, fake.Readers()[1])
}

func TestABulkMoveRemovesNobodyAfterAFailedAdd(t *testing.T) {
	fake := adaIn("free")
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		if r.Method == http.MethodPut && strings.HasSuffix(r.URL.Path, "/pro") {
			return document360test.Fault{Status: 400}
		}
		return document360test.Fault{}
	})
	assert.ErrorAs(t, moveManyReaders(t.Context(), fake.Client(), free, pro), new(*document360.APIError))
	assert.Equal(t, []string{"free"}, fake.Readers()[0].AssociatedReaderGroups)
}

func TestBothMovesMatchAGUIDInAnyLetterCase(t *testing.T) {
	team := api.ReaderGroup{ReaderGroupID: guid, Title: "Team", AccessScope: document360.ProjectAccess()}

	one := adaIn(strings.ToUpper(guid))
	applied, err := moveOneReader(t.Context(), one.Client(), team, free)
	require.NoError(t, err)
	assert.True(t, applied)
	assert.Equal(t, []string{"free"}, one.Readers()[0].AssociatedReaderGroups)

	many := adaIn(strings.ToUpper(guid))
	many.SeedGroups(team)
	require.NoError(t, moveManyReaders(t.Context(), many.Client(), team, free))
	assert.Equal(t, []string{"free"}, many.Readers()[0].AssociatedReaderGroups)
}
