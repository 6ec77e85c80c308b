package main

// This follows what docs/guide.md advises under "Offboard someone".

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

func TestAChangeByHandLastsOnlyIfTheListChangesFirst(t *testing.T) {
	deleteNils := func(ctx context.Context, client *document360.Client) error {
		_, err := client.DeleteReader(ctx, "nils")
		return err
	}
	putNilsIn := func(groupIDs ...string) func(context.Context, *document360.Client) error {
		return func(ctx context.Context, client *document360.Client) error {
			_, err := client.EditReader(ctx, "nils", func(_ api.Reader, next *api.UpdateReaderRequest) error {
				next.AssociatedReaderGroups = append([]string{}, groupIDs...)
				return nil
			})
			return err
		}
	}
	for name, tc := range map[string]struct {
		byHand      func(context.Context, *document360.Client) error
		changedList []person
		want        string
	}{
		"deleted or purged": {deleteNils, listWithoutNils(), "ida[choir board] runa[garden]"},
		"left in no group":  {putNilsIn(), listWithoutNils(), afterNilsLeft},
		"moved":             {putNilsIn("garden"), append(listWithoutNils(), row("nils", "Garden")), "ida[choir board] nils[garden] runa[garden]"},
	} {
		t.Run(name, func(t *testing.T) {
			nightAfterTheChange := func(people []person) string {
				fake := newClub()
				require.NoError(t, tc.byHand(t.Context(), fake.Client()))
				require.NoError(t, clubNight(2, 1).run(t.Context(), fake.Client(), people))
				return memberships(fake)
			}
			assert.Contains(t, nightAfterTheChange(quietList()), "nils[choir]")
			assert.Equal(t, tc.want, nightAfterTheChange(tc.changedList))
		})
	}
}
