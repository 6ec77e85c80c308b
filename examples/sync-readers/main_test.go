package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out))
	nights := strings.Split(strings.Join(strings.Fields(out.String()), " "), " Night ")[1:]
	require.Len(t, nights, 3)

	assert.Contains(t, nights[0], `"ada@example.com" joins "Finance"`)
	assert.Contains(t, nights[0], "The expected error: nothing was written: the number of additions is 4, and the limit is 3:")

	_, result, _ := strings.Cut(nights[1], "Problems: ")
	assert.Equal(t, strings.Join([]string{
		`0, removals: 2, additions: 3 (new readers: 1, joins: 2), renames: 1, refusals: 0`,
		`"maren@example.com" leaves "Choir"`,
		`"ada@example.com" leaves "Choir"`,
		`"tomas@example.com" becomes a reader`,
		`"ada@example.com" joins "Garden"`,
		`"tomas@example.com" joins "Choir"`,
		`"ada@example.com" is renamed from "Ada" "King" to "Ada" "Berg"`,
		`The readers now:`,
		`"maren@example.com" "Marén" "Lund" in []`,
		`"ada@example.com" "Ada" "Berg" in ["Garden"]`,
		`"noor@example.com" "Noor" "Aziz" in ["Finance"]`,
		`"tomas@example.com" "Tomas" "Eide" in ["Choir"]`,
	}, " "), result)

	assert.Contains(t, nights[2], "Requests: 8 reads and 0 writes")
}
