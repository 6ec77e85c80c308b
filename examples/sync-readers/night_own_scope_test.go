package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

func TestALeaverWhoKeepsAScopeIsRemovedAndFailsTheNight(t *testing.T) {
	for name, scope := range map[string]*api.AccessScope{
		"the whole project": document360.ProjectAccess(), "versions": document360.VersionAccess("v1"),
		"an opaque one": document360.ArticleAccess(), "one that is not shown": nil,
	} {
		t.Run(name, func(t *testing.T) {
			fake, nils := newClub(), member("nils", "choir", "garden", "board")
			nils.AccessScope = scope
			fake.SeedReaders(nils)
			client := fake.Client()
			assert.Contains(t, mustPreview(t, fake, listWithoutNils(), choirAndGarden).String(), `"nils@example.com" leaves "Choir", but keeps a scope of their own`)

			err := clubNight(0, 2).run(t.Context(), client, listWithoutNils())
			require.ErrorContains(t, err, `reader "nils@example.com": is not on the list, but keeps a scope of their own: to end it, call EditReader with the ID "nils"`)
			assert.Equal(t, 1, strings.Count(err.Error(), "no later night repeats this"))
			assert.Equal(t, "ida[choir board] nils[board] runa[garden]", memberships(fake))
			assert.NoError(t, clubNight(0, 2).run(t.Context(), client, listWithoutNils()))

			_, err = client.EditReader(t.Context(), "nils", func(_ api.Reader, next *api.UpdateReaderRequest) error {
				next.AccessScope = document360.NoAccess()
				return nil
			})
			require.NoError(t, err)
			nils, _ = fake.Reader("nils")
			assert.Equal(t, member("nils", "board"), nils)
		})
	}
}

func TestSomeoneOnTheListMayLeaveAGroupAndKeepAScope(t *testing.T) {
	fake := newClub()
	fake.SeedReaders(opaqueNils("choir"))
	require.NoError(t, clubNight(0, 1).run(t.Context(), fake.Client(), append(listWithoutNils(), row("nils"))))
	assert.Equal(t, "ida[choir board] nils[] runa[garden]", memberships(fake))
}
