package guard

import (
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360/api"
)

func writeOnce(t *testing.T, g *Guard, claim Claim) {
	turn, err := g.StartWrite(t.Context(), claim)
	require.NoError(t, err)
	turn.Leave()
}

func TestNoCountOfWritesOutdatesARead(t *testing.T) {
	var g Guard
	mark := g.Mark()
	for i := range 20_000 {
		writeOnce(t, &g, UpdateReader(fmt.Sprint(i), nil))
	}
	assert.False(t, g.ChangedSince(mark, AfterReaderRead(api.Reader{ReaderID: "unrelated"})))
	assert.True(t, g.ChangedSince(mark, AfterReaderRead(api.Reader{ReaderID: "0"})))
	assert.Empty(t, g.queue)
}

func TestForgettingIsBoundedAndSafe(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var g Guard
		old := g.Mark()
		writeOnce(t, &g, DeleteReader("first"))
		deleted := g.LastChange(ReaderList)

		const day, perMinute, keysPerWrite = 24 * 60, 100, 2
		for i := range day * perMinute {
			time.Sleep(time.Minute / perMinute)
			writeOnce(t, &g, UpdateReader(fmt.Sprint(i), nil))
			if kept := len(g.history.lastWrites); kept > 7*perMinute*keysPerWrite {
				require.Fail(t, "more than seven minutes of writes are kept", "%d keys", kept)
			}
		}
		assert.NotContains(t, g.history.lastWrites, reader("first"))
		assert.True(t, g.ChangedSince(old, AfterReaderRead(api.Reader{ReaderID: "first"})))
		assert.Equal(t, deleted, g.LastChange(ReaderList), "a slow listing still sees the delete")
	})
}
