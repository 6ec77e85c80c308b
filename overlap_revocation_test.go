package document360_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// revoke takes a reader out of every group as the portal does, with no request.
func revoke(fake *document360test.Fake, id string) {
	reader, _ := fake.Reader(id)
	reader.AssociatedReaderGroups = []string{}
	fake.SeedReaders(reader)
}

func isInG1(fake *document360test.Fake, id string) bool {
	reader, _ := fake.Reader(id)
	return slices.Contains(reader.AssociatedReaderGroups, "g1")
}

// undoneShare revokes the readers in a random order while job runs, each after a random
// gap with this mean. It returns how many it revoked, and how many of them are back in g1.
func undoneShare(fake *document360test.Fake, readers []api.Reader, meanGap time.Duration, job func()) (undone, revoked int) {
	random := rand.New(rand.NewPCG(64, 1))
	var ids []string
	jobEnded := make(chan struct{})
	var portal sync.WaitGroup
	portal.Go(func() {
		for _, i := range random.Perm(len(readers)) {
			select {
			case <-jobEnded:
				return
			case <-time.After(time.Duration(random.ExpFloat64() * float64(meanGap))):
			}
			revoke(fake, readers[i].ReaderID)
			ids = append(ids, readers[i].ReaderID)
		}
	})
	job()
	close(jobEnded)
	portal.Wait()
	for _, id := range ids {
		if isInG1(fake, id) {
			undone++
		}
	}
	return undone, len(ids)
}

// seedWithChanges seeds readers of whom rename changes some, evenly spread, and returns those.
func seedWithChanges(fake *document360test.Fake, readers, changes int) (changing []api.Reader) {
	all := people(readers)
	for i := range all {
		if i%(readers/changes) == 0 {
			changing = append(changing, all[i])
		} else {
			all[i].FirstName = "Renamed"
		}
	}
	fake.SeedReaders(all...)
	return changing
}

func TestRevocationsUnderLoadFigures(t *testing.T) {
	for _, job := range []struct {
		readers, changes, perMinute int
		bound                       float64
	}{{2000, 2000, 60, 0.01}, {500, 500, 100, 0.02}, {100_000, 2000, 100, 0.01}} {
		if job.changes > 500 && !*wholeGrid {
			continue
		}
		withCrowd(t, fmt.Sprint(job), 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			changing := seedWithChanges(fake, job.readers, job.changes)
			fake.SetQuota(document360test.Quota{PerMinute: job.perMinute})
			plan := planRename(t, client)
			readsBefore := fake.Stats().Reads
			undone, revoked := undoneShare(fake, changing, 2*time.Second, func() {
				for _, err := range client.Apply(t.Context(), plan) {
					assert.True(t, err == nil || errors.Is(err, document360.ErrConflict), "%v", err)
				}
			})
			reads := fake.Stats().Reads - readsBefore
			t.Logf("figure: Apply, %+v: %d of %d revocations undone, %d reads", job, undone, revoked, reads)
			assert.LessOrEqual(t, float64(undone), job.bound*float64(revoked))
			assert.LessOrEqual(t, reads, job.changes/20+2*((job.readers+4999)/5000))
		})
	}

	withCrowd(t, "member calls", 600, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetQuota(document360test.Quota{PerMinute: 100})
		undone, revoked := undoneShare(fake, people(600), time.Second, func() {
			var calls sync.WaitGroup
			for i := range 900 {
				joiner := api.Reader{ReaderID: fmt.Sprint("joiner", i)}
				fake.SeedReaders(joiner)
				calls.Go(func() { assert.NoError(t, client.AddGroupMembers(t.Context(), "g1", joiner)) })
				time.Sleep(time.Minute / 100)
			}
			calls.Wait()
		})
		t.Logf("figure: 100 AddGroupMembers calls a minute: %d of %d revocations undone", undone, revoked)
		assert.LessOrEqual(t, float64(undone), 0.2*float64(revoked))
	})

	withCrowd(t, "edits", 600, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetQuota(document360test.Quota{PerMinute: 100})
		undone, revoked := undoneShare(fake, people(600), time.Second, func() {
			for i := range 160 {
				email := fmt.Sprint("joiner", i, "@example.com")
				fake.SeedReaders(api.Reader{Email: email, AccessScope: document360.NoAccess()})
				assert.NoError(t, second(client.EditReader(t.Context(), email, join("g1"))))
				time.Sleep(time.Minute/40 - 200*time.Millisecond)
			}
		})
		t.Logf("figure: 40 joins a minute with EditReader: %d of %d revocations undone", undone, revoked)
		assert.Zero(t, undone)
	})
}

// writesBack holds each call that writes r0's groups back as it read them.
var writesBack = map[string]func(*testing.T, *document360.Client) error{
	"AddGroupMembers": func(t *testing.T, c *document360.Client) error {
		return c.AddGroupMembers(t.Context(), "g1", api.Reader{ReaderID: "outsider"})
	},
	"RemoveGroupMembers": func(t *testing.T, c *document360.Client) error {
		return c.RemoveGroupMembers(t.Context(), "g1", api.Reader{ReaderID: "r1"})
	},
	"EditReaderGroup": func(t *testing.T, c *document360.Client) error {
		return c.EditReaderGroup(t.Context(), "g1", retitle("New"))
	},
	"EditReader": func(t *testing.T, c *document360.Client) error {
		return second(c.EditReader(t.Context(), "r0", rename))
	},
	"EnsureReader": func(t *testing.T, c *document360.Client) error {
		return ensure(t.Context(), c, "r0@example.com", rename)
	},
	"Apply": func(t *testing.T, c *document360.Client) error { return planAndApply(t.Context(), c, rename) },
}

func TestARevocationDuringAWaitStands(t *testing.T) {
	check := func(t *testing.T, fake *document360test.Fake, client *document360.Client, call func(*testing.T, *document360.Client) error) {
		fake.SeedReaders(api.Reader{ReaderID: "outsider", FirstName: "Renamed"})
		time.AfterFunc(8*time.Second, func() { revoke(fake, "r0") })
		err := call(t, client)
		assert.True(t, err == nil || errors.Is(err, document360.ErrConflict), "%v", err)
		assert.False(t, isInG1(fake, "r0"))
	}
	for name, call := range writesBack {
		for _, left := range []int{1, 2} { // With 1, the wait falls between two pages.
			if left == 2 && strings.HasSuffix(name, "Reader") {
				continue // Those need no more, and so do not wait.
			}
			withCrowd(t, fmt.Sprint(name, " waits for quota with ", left, " left"), 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
				fake.SetQuota(document360test.Quota{PerMinute: 60})
				findOften(t, client, 60-left)
				check(t, fake, client, call)
			})
		}
		withCrowd(t, name+" waits for a retry", 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			onFirstWrite(fake, document360test.Fault{Status: 503, Header: http.Header{"Retry-After": {"10"}}}, func() {})
			if name == "Apply" {
				fake.SeedReaders(api.Reader{ReaderID: "r1", FirstName: "Renamed"})
			}
			check(t, fake, client, call)
		})
	}

	withCrowd(t, "a plan waits for its review", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		plan := planRename(t, client)
		check(t, fake, client, func(t *testing.T, c *document360.Client) error {
			time.Sleep(10 * time.Second)
			return failure(c.Apply(t.Context(), plan))
		})
	})
	withCrowd(t, "a plan waits for a turn", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		plan, err := client.PlanEdits(t.Context(), join("g2"))
		require.NoError(t, err)
		fake.FailNext(document360test.Fault{Delay: 20 * time.Second})
		go func() { assert.NoError(t, client.EditReaderGroup(t.Context(), "g2", retitle("g2"))) }()
		time.Sleep(time.Second)
		check(t, fake, client, func(t *testing.T, c *document360.Client) error { return failure(c.Apply(t.Context(), plan)) })
	})
}

func TestAnAddDoesNotRestOnAnOldSearch(t *testing.T) {
	withCrowd(t, "", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetQuota(document360test.Quota{PerMinute: 60})
		findOften(t, client, 59)
		time.AfterFunc(20*time.Second, func() { fake.SeedReaders(api.Reader{Email: "new@example.com"}) })
		require.NoError(t, ensure(t.Context(), client, "new@example.com", nil))
		assert.Len(t, fake.Readers(), 2)
	})
}
