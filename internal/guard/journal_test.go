package guard

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360/internal/transport"
)

func TestForgettingIsBoundedAndSafe(t *testing.T) {
	for name, tc := range map[string]struct {
		writes, members, kept int
	}{"small groups": {10_000, 0, 2048}, "full groups": {50, 5000, 13}} {
		var g Guard
		writeBack := func(mark Mark) error {
			mark.SentAt = time.Now()
			fact := Reader("unrelated", "", []string{})
			return g.WriteBack(t.Context(), transport.Call{}, Read{Mark: mark, Saw: fact}, fact, func(transport.Call) error { return nil })
		}
		old, recent := g.Mark(), Mark{}
		for i := range tc.writes {
			if i == tc.writes-10 {
				recent = g.Mark()
			}
			require.NoError(t, g.Write(t.Context(), Group(fmt.Sprint(i), make([]string, tc.members), nil), func() error { return nil }))
		}
		assert.Len(t, g.journal.facts, tc.kept, name)
		assert.ErrorIs(t, writeBack(old), ErrOutdated, name)
		assert.NoError(t, writeBack(recent), name)
		assert.Empty(t, g.queue, name)
	}
}
