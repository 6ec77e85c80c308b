package main

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out))
	text, night3, _ := strings.Cut(strings.Join(strings.Fields(out.String()), " "), "Night 3")
	assert.Contains(t, text, "Requests: 6 reads and 3 writes")
	assert.Contains(t, text, "Requests: 4 reads and 0 writes")
	for _, eachNight := range []string{
		`The expected error: group "Chior": not found: correct the title, also if the group was renamed, or create the group if it is new The readers now:`,
		`"tomas@example.com" "Tomas" "Eide" in ["Choir" "Garden"]`,
		`"maren@example.com" "Marén" "Berg" in ["Choir" "Garden"]`,
		`"noor@example.com" "Noor" "Aziz" in ["Garden"]`,
	} {
		assert.Equal(t, 2, strings.Count(text, eachNight), eachNight)
	}

	_, result, _ := strings.Cut(night3, "Planned removals: ")
	assert.Equal(t, strings.Join([]string{
		`3, with a limit of 5`,
		`"maren@example.com" leaves "Choir"`,
		`"ada@example.com" leaves "Choir"`,
		`"maren@example.com" leaves "Garden"`,
		`The readers now:`,
		`"maren@example.com" "Marén" "Berg" in []`,
		`"ada@example.com" "Ada" "King" in ["Garden"]`,
		`"tomas@example.com" "Tomas" "Eide" in ["Choir" "Garden"]`,
		`"noor@example.com" "Noor" "Aziz" in ["Garden" "Choir"]`,
	}, " "), result)
}

func TestANightReportsTheSyncsErrorWhetherOrNotItRemoves(t *testing.T) {
	fake := newClub()
	people := []person{row("ida", "Choir"), entry("nils@example.com", "Ren\xe9", "", "Choir")}
	err := syncAndRemove(t.Context(), io.Discard, fake.Client(), "admin", people)
	assert.ErrorContains(t, err, "first_name is not UTF-8")
	assert.Equal(t, "ida[choir board] nils[choir] runa[]", memberships(fake))

	err = syncAndRemove(t.Context(), io.Discard, fake.Client(), "admin", append(people, row("runa", "Chior")))
	assert.ErrorContains(t, err, "first_name is not UTF-8")
	assert.ErrorContains(t, err, heldBack)
}
