package main

// This follows what docs/guide.md advises under "Offboard someone".

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func clubWithNilsDeleted(t *testing.T) *document360test.Fake {
	fake := newClub()
	_, err := fake.Client().DeleteReader(t.Context(), "nils")
	require.NoError(t, err)
	return fake
}

func clubWithNilsOnlyIn(t *testing.T, groupIDs []string) *document360test.Fake {
	fake := newClub()
	_, err := fake.Client().EditReader(t.Context(), "nils", func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AssociatedReaderGroups = groupIDs
		return nil
	})
	require.NoError(t, err)
	return fake
}

func membershipsAfterANight(t *testing.T, fake *document360test.Fake, people []person) string {
	require.NoError(t, clubNight(2, 1).run(t.Context(), fake.Client(), people))
	return memberships(fake)
}

func TestAChangeByHandLastsOnlyIfTheListChangesFirst(t *testing.T) {
	t.Run("deleted or purged", func(t *testing.T) {
		assert.Contains(t, membershipsAfterANight(t, clubWithNilsDeleted(t), quietList()), "nils[choir]")
		assert.Equal(t, "ida[choir board] runa[garden]", membershipsAfterANight(t, clubWithNilsDeleted(t), listWithoutNils()))
	})
	t.Run("left in no group", func(t *testing.T) {
		noGroups := []string{}
		assert.Contains(t, membershipsAfterANight(t, clubWithNilsOnlyIn(t, noGroups), quietList()), "nils[choir]")
		assert.Equal(t, afterNilsLeft, membershipsAfterANight(t, clubWithNilsOnlyIn(t, noGroups), listWithoutNils()))
	})
	t.Run("moved", func(t *testing.T) {
		garden := []string{"garden"}
		changedList := append(listWithoutNils(), row("nils", "Garden"))
		assert.Contains(t, membershipsAfterANight(t, clubWithNilsOnlyIn(t, garden), quietList()), "nils[choir]")
		assert.Equal(t, "ida[choir board] nils[garden] runa[garden]", membershipsAfterANight(t, clubWithNilsOnlyIn(t, garden), changedList))
	})
}
