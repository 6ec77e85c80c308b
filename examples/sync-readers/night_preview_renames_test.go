package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSwappedColumnsOfNamesAreShownAndNotLimited(t *testing.T) {
	fake := newClub()
	swapped, mended := quietList(), quietList()
	for i := range 30 {
		email := fmt.Sprintf("p%d@example.com", i)
		fake.SeedReaders(reader(email, "First", "Last"))
		swapped = append(swapped, entry(email, "Last", "First"))
		mended = append(mended, entry(email, "First", "Last"))
	}
	before := describeReaders(fake)

	var out strings.Builder
	tonight := clubNight(0, 0)
	tonight.Out = &out
	require.NoError(t, tonight.run(t.Context(), fake.Client(), swapped))
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")
	require.Len(t, lines, 1+30)
	assert.Equal(t, "Problems: 0, removals: 0, additions: 0 (new readers: 0, joins: 0), renames: 30, refusals: 0", lines[0])
	assert.Equal(t, `  "p29@example.com" is renamed from "First" "Last" to "Last" "First"`, lines[30])
	assert.Equal(t, 30, fake.Stats().Writes)
	assert.Equal(t, 2*4, fake.Stats().Reads, "a preview and a sync, with nothing to confirm")

	require.NoError(t, tonight.run(t.Context(), fake.Client(), mended))
	assert.Equal(t, before, describeReaders(fake))
}

func TestWhatCountsAsARename(t *testing.T) {
	for name, tc := range map[string]struct {
		entry   person
		renames int
		changes []string
	}{
		"padding":                {entry("ada@example.com", "\uFEFFAda ", "King\u00a0"), 0, nil},
		"blank names":            {entry("ada@example.com", "", " \u200B"), 0, nil},
		"a first name":           {entry("ada@example.com", "ADA", "King"), 1, nil},
		"only a group":           {entry("ada@example.com", "Ada", "King", "Choir"), 0, []string{"ada +choir"}},
		"a group and a new name": {entry("ada@example.com", "Ada", "Berg", "Choir"), 1, []string{"ada +choir"}},
		"a name that is refused": {entry("ada@example.com", "Ada", "Bj\xf6rn"), 0, nil},
		"a newcomer":             {entry("liv@example.com", "Liv", "Berg"), 0, []string{"new liv"}},
		"two accounts":           {entry("bo@example.com", "Bo", "Berg"), 2, nil},
	} {
		t.Run(name, func(t *testing.T) {
			fake := newClub()
			fake.SeedReaders(reader("ada@example.com", "Ada", "King"), reader("bo@example.com", "", ""), reader("Bo@example.com", "", ""))
			p := mustPreview(t, fake, append(quietList(), tc.entry), choirAndGarden)
			assert.Len(t, p.Renames, tc.renames)
			assert.Equal(t, tc.changes, changesOf(p))
			assert.Equal(t, tc.changes == nil, p.isEmpty())
		})
	}
}
