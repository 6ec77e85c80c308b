package document360_test

import (
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func TestGroupMembers(t *testing.T) {
	readers := people(4)
	readers[3].IsInviteSSOUser = true
	run := func(name string, test func(*testing.T, *document360test.Fake, func(members ...string))) {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			fake.SeedReaders(readers...)
			fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g2", Title: "T", AssociatedReaders: []string{"r0"}, AccessScope: document360.ProjectAccess()})
			test(t, fake, func(members ...string) {
				g, _ := fake.Group("g2")
				assert.ElementsMatch(t, members, append(g.AssociatedReaders, g.AssociatedInvitedSSOUsers...))
			})
		})
	}
	run("one write for a change, none for no change", func(t *testing.T, fake *document360test.Fake, has func(...string)) {
		client := fake.Client()
		require.NoError(t, client.AddGroupMembers(t.Context(), "g2"))
		assert.Zero(t, fake.Stats())
		for range 2 {
			require.NoError(t, client.AddGroupMembers(t.Context(), "g2", readers[1], readers[3], readers[1]))
			has("r0", "r1", "r3")
		}
		for range 2 {
			require.NoError(t, client.RemoveGroupMembers(t.Context(), "g2", readers...))
			has()
		}
		assert.Equal(t, 2, fake.Stats().Writes)
		assert.ErrorIs(t, client.AddGroupMembers(t.Context(), "g9", readers...), document360.ErrNotFound)
	})
	run("concurrent calls lose no one", func(t *testing.T, fake *document360test.Fake, has func(...string)) {
		fake.SetLatency(time.Second)
		client := fake.Client()
		var wg sync.WaitGroup
		for _, r := range readers {
			wg.Go(func() { assert.NoError(t, client.AddGroupMembers(t.Context(), "g2", r)) })
		}
		wg.Wait()
		has("r0", "r1", "r2", "r3")
	})
	run("a long wait means a new read", func(t *testing.T, fake *document360test.Fake, has func(...string)) {
		busy := document360test.Fault{Status: 429}
		fake.FailNext(document360test.Fault{}, document360test.Fault{}, busy, busy, busy, busy, busy)
		time.AfterFunc(time.Minute, func() {
			fake.SeedReaders(api.Reader{ReaderID: "late", AssociatedReaderGroups: []string{"g2"}})
		})
		require.NoError(t, fake.Client().AddGroupMembers(t.Context(), "g2", readers[1]))
		has("r0", "r1", "late")
	})
}
