package main

// These tests follow what docs/sync.md advises after a sync has stopped for the quota or the deadline.

import (
	"context"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

func runWithin(t *testing.T, limit time.Duration, tonight night, client *document360.Client, people []person) error {
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	defer cancel()
	return tonight.run(ctx, client, people)
}

// docs/sync.md gives this figure.
func TestAFirstRunThatOutlastsItsHourIsFinishedWithTheSameLimits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const newcomers = 1900
		fake := newClub()
		fake.SetQuota(document360test.Quota{PerMinute: 60})
		people := listWithoutNils()
		for i := range newcomers {
			people = append(people, row(fmt.Sprint("p", i), "Choir"))
		}
		firstRun := clubNight(2*newcomers, 1)
		require.ErrorContains(t, runWithin(t, time.Hour, firstRun, fake.Client(), people), "the sync stopped")
		added := len(fake.Readers()) - 3
		t.Log("the hour added", added)
		assert.LessOrEqual(t, added, 1800)
		assert.Greater(t, added, 1750)

		time.Sleep(time.Minute)
		require.ErrorContains(t, runWithin(t, time.Hour, clubNight(10, 5), fake.Client(), people), "nothing was written", "an ordinary night's limits")
		require.NoError(t, runWithin(t, time.Hour, firstRun, fake.Client(), people))
		assert.Len(t, fake.Readers(), 3+newcomers)
		assert.Equal(t, 1+newcomers, choirSize(fake), "Nils has left")
	})
}

func TestARunThatIsRepeatedAtOnceCanAddSomeoneTwice(t *testing.T) {
	for wait, want := range map[time.Duration]string{0: afterBusyNight + " liv[choir]", time.Minute: afterBusyNight} {
		synctest.Test(t, func(t *testing.T) {
			fake := newClub()
			// The add gets no answer, and lands after 50 seconds.
			failWhen(fake, document360test.Fault{Drop: true, Delay: time.Hour}, isAdd)
			time.AfterFunc(50*time.Second, func() { fake.SeedReaders(member("liv", "choir")) })
			require.ErrorContains(t, runWithin(t, 5*time.Second, clubNight(3, 2), fake.Client(), busyList()), "the sync stopped")

			fake.SetFaults(nil)
			time.Sleep(wait)
			require.NoError(t, clubNight(3, 2).run(t.Context(), fake.Client(), busyList()))
			time.Sleep(time.Minute)
			assert.Equal(t, want, memberships(fake))
		})
	}
}
