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
	text := strings.Join(strings.Fields(out.String()), " ")
	assert.Contains(t, text, "Requests: 6 reads and 3 writes")
	assert.Contains(t, text, "Requests: 4 reads and 0 writes")
	for _, eachNight := range []string{
		`The expected error: group "Chior": not found: correct the title, or create the group The readers now:`,
		`"tomas@example.com" "Tomas" "Eide" in ["Choir" "Garden"]`,
		`"maren@example.com" "Marén" "Berg" in ["Choir" "Garden"]`,
		`"noor@example.com" "Noor" "Aziz" in ["Garden"]`,
	} {
		assert.Equal(t, 2, strings.Count(text, eachNight), eachNight)
	}
}
