package document360_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func TestFindReaderGroup(t *testing.T) {
	fake := document360test.New()
	for i, title := range []string{"Support team", "SUPPORT", "a", "b", "c", "Support", " Sales ", "d", "e"} {
		fake.SeedGroups(api.ReaderGroup{ReaderGroupID: fmt.Sprint("g", i), Title: title, AssociatedReaders: []string{fmt.Sprint("r", i)}})
	}
	client := fake.Client()
	for title, id := range map[string]string{"Support": "g5", "SUPPORT\n": "g1", "sales": "g6"} {
		got, err := client.FindReaderGroup(t.Context(), title)
		require.NoError(t, err)
		want, _ := fake.Group(id)
		assert.Equal(t, want, got)
	}
	assert.ErrorIs(t, second(client.FindReaderGroup(t.Context(), "support")), document360.ErrAmbiguous)
	err := second(client.FindReaderGroup(t.Context(), "Supp"))
	assert.ErrorIs(t, err, document360.ErrNotFound)
	assert.ErrorContains(t, err, `no group "Supp"; it has "Support team", "SUPPORT", "a", "b", "c", "Support", " Sales ", "d" and 1 more`)
}

func TestTheCostOfFindingAGroup(t *testing.T) {
	fake := document360test.New()
	for i := range 60 {
		fake.SeedGroups(group(fmt.Sprint("g", i), "r"))
	}
	require.NoError(t, second(fake.Client().FindReaderGroup(t.Context(), "g7")))
	assert.Equal(t, 15, fake.Stats().Reads)
}
