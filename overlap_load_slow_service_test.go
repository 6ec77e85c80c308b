package document360_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// editsOfAGroupWithMembers take a second read, to find the end of the members.
var editsOfAGroupWithMembers = []loadMethod{
	{"EditReaderGroup with members", 3, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return c.EditReaderGroup(ctx, "g3", retitle(r.ReaderID))
	}},
	{"AddGroupMembers with members", 3, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return c.AddGroupMembers(ctx, "g3", r)
	}},
}

func seedGroupWithAMember(fake *document360test.Fake) {
	fake.SeedReaders(api.Reader{ReaderID: "member"})
	fake.SeedGroups(group("g3", "member"))
}

// slowService is six minutes of calls that take turns, with no quota. The load's
// latency is that of a read.
type slowService struct {
	load
	write   time.Duration
	wasFast bool // the client has learned a latency of 100 ms
}

func (s slowService) String() string {
	return fmt.Sprintf("%s,read=%v,write=%v,deadline=%v,random=%v,wasFast=%v", s.method.name, s.latency, s.write, s.deadline, s.random, s.wasFast)
}

func (s slowService) run(t *testing.T) (result loadResult) {
	arrivals := s.arrivals()
	withCrowd(t, "", len(arrivals), func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		seedGroupWithAMember(fake)
		if s.wasFast {
			editOften(t, client)
		}
		setLatencies(fake, s.latency, s.write)

		result = s.makeCalls(t, client, arrivals)
		oneCall := s.write + s.latency*time.Duration(s.method.requests-1)
		result.room = min(result.calls, int(5*time.Minute/oneCall))
	})
	return result
}

// editOften teaches the client the time of a read and of a write.
func editOften(t *testing.T, client *document360.Client) {
	for i := range lessons {
		require.NoError(t, client.EditReaderGroup(t.Context(), "g1", retitle(fmt.Sprint("Lesson ", i))))
	}
}

func setLatencies(fake *document360test.Fake, read, write time.Duration) {
	fake.SetLatency(read)
	fake.SetFaults(func(r *http.Request) (fault document360test.Fault) {
		if r.Method != http.MethodGet {
			fault.Delay = write - read
		}
		return fault
	})
}

func slowServiceGrid() (grid []slowService) {
	for _, method := range slices.Concat(loadMethodsInTurn, editsOfAGroupWithMembers) {
		for _, deadline := range []time.Duration{5 * time.Second, 10 * time.Second, 30 * time.Second} {
			for _, write := range []time.Duration{deadline / 10, deadline / 5} {
				for _, read := range []time.Duration{50 * time.Millisecond, 200 * time.Millisecond, write} {
					if method.requests == 1 && read != write {
						continue // It makes no read.
					}
					for _, random := range []bool{false, true} {
						// 119 a minute is in step with none of the latencies.
						steady := load{method: method, perMinute: 119, latency: read, deadline: deadline, random: random}
						grid = append(grid, slowService{load: steady, write: write})
						grid = append(grid, slowService{load: steady, write: write, wasFast: true})
					}
				}
			}
		}
	}
	return grid
}

func TestSlowServiceLoadFigures(t *testing.T) {
	runGrid(t, "slow service", slowServiceGrid())
}

// Each of these needs another part of the rule, so none is left to the sample.
func TestASlowServiceDoesNotCollapse(t *testing.T) {
	const slow, fast = 2 * time.Second, 200 * time.Millisecond
	for _, steady := range []load{
		{method: methodNamed(t, "UpdateReader of one"), latency: slow},
		{method: methodNamed(t, "EditReaderGroup of one"), latency: fast},
		{method: methodNamed(t, "EditReaderGroup with members"), latency: fast},
		{method: methodNamed(t, "EditReaderGroup with members"), latency: slow},
	} {
		steady.perMinute = 119
		steady.deadline = 10 * time.Second
		cell := slowService{load: steady, write: slow}
		t.Run(cell.String(), func(t *testing.T) { cell.run(t).assertOnTarget(t) })
	}
}

func TestFastReadsOfOtherCallsDoNotHideSlowWrites(t *testing.T) {
	withCrowd(t, "", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		setLatencies(fake, 100*time.Millisecond, 2*time.Second)
		findThenUpdate := func(ctx context.Context, c *document360.Client, _ api.Reader) error {
			return errors.Join(second(c.FindReader(ctx, "r0")), second(c.UpdateReader(ctx, "r0", validUpdate())))
		}
		steady := load{method: loadMethod{call: findThenUpdate}, perMinute: 119, deadline: 10 * time.Second}
		result := steady.makeCalls(t, client, steady.arrivals())
		result.room = 150 // writes of 2 s, in the five minutes that are counted
		result.assertOnTarget(t)
	})
}

// The first call goes alone, and leaves the rest just enough time for their three requests.
func TestASlowServiceCostsNoBurstThatFits(t *testing.T) {
	withCrowd(t, "", 20, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		seedGroupWithAMember(fake)
		fake.SetLatency(1600 * time.Millisecond)
		editOften(t, client)
		assert.Equal(t, 20, burstOf(within(t, 10*time.Second), client, methodNamed(t, "AddGroupMembers with members"), 20))
	})
}
