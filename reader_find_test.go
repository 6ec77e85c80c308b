package document360_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

func TestFindReader(t *testing.T) {
	fake := document360test.New()
	readers := people(3)
	readers[1].Email = "x" + readers[2].Email
	fake.SeedReaders(readers...)
	for key, tc := range map[string]struct{ reader, reads int }{"R0@example.com\n": {0, 1}, "r1": {1, 1}, "r2@example.com": {2, 2}} {
		before := fake.Stats().Reads
		got, err := fake.Client().FindReader(t.Context(), key)
		require.NoError(t, err)
		assert.Equal(t, readers[tc.reader], got)
		assert.Equal(t, tc.reads, fake.Stats().Reads-before, key)
	}
	got, err := fake.Client().FindReader(t.Context(), "0@example.com")
	assert.ErrorIs(t, err, document360.ErrNotFound)
	assert.Zero(t, got)
}
