package document360_test

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func TestOpaqueScopesAreNotWrittenBack(t *testing.T) {
	for _, scope := range []*api.AccessScope{nil, {AccessLevel: 5}, {AccessLevel: 6}, {AccessLevel: 9}} {
		fake := document360test.New()
		fake.SeedReaders(api.Reader{ReaderID: "r", AssociatedReaderGroups: []string{"g1"}, AccessScope: scope})
		fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g1", Title: "T", AccessScope: scope})
		client, ctx := fake.Client(), t.Context()

		assert.ErrorIs(t, second(client.EditReader(ctx, "r", rename)), document360.ErrOpaqueScope)
		assert.ErrorIs(t, client.RemoveGroupMembers(ctx, "g1", fake.Readers()...), document360.ErrOpaqueScope)
		assert.ErrorIs(t, client.EditReaderGroup(ctx, "g1", retitle("New")), document360.ErrOpaqueScope)
		assert.NoError(t, second(client.EditReader(ctx, "r", join("g1"))), "nothing to write, so nothing to refuse")
		assert.NoError(t, client.AddGroupMembers(ctx, "g1", fake.Readers()...))
		assert.Zero(t, fake.Stats().Writes)

		require.NoError(t, second(client.EditReader(ctx, "r", setScope(document360.NoAccess()))))
		assert.Equal(t, document360.NoAccess(), fake.Readers()[0].AccessScope)
	}
}

func TestOnlyLevels0To4AreWrittenBack(t *testing.T) {
	var written []api.AccessLevel
	for level := range firstUnknownLevel() + 1 {
		fake := document360test.New()
		fake.SeedReaders(api.Reader{ReaderID: "r", AssociatedReaderGroups: []string{}, AccessScope: &api.AccessScope{AccessLevel: level}})
		_, err := fake.Client().EditReader(t.Context(), "r", rename)
		if !errors.Is(err, document360.ErrOpaqueScope) {
			require.NoError(t, err)
			written = append(written, level)
		}
	}
	assert.Equal(t, []api.AccessLevel{0, 1, 2, 3, 4}, written, `see "Adding an access level" in docs/CONTRIBUTING.md`)
}

func TestUnknownPartsOfAScope(t *testing.T) {
	for extra, opaque := range map[string]bool{
		`"excluded_categories":["c9"]`: true, `"rules":{"deny":true}`: true,
		`"languages":[{"project_version_id":"v1","language_code":"en","except":["c9"]}]`: true,
		`"note":"[x]","count":3,"on":true,"none":null`:                                   false, `"excluded":[ ],"rules":{ }`: false,
		`"Languages":[{"project_version_id":"v1","language_code":"en","name":"English"}]`: false,
	} {
		scope := `"access_scope":{"access_level":2,"project_versions":["v1"],` + extra + `}`
		reader := `{"reader_id":"r","associated_reader_groups":[],"roles":["a"],` + scope + `}`
		client, _ := script(t, reader, done)
		err := second(client.EditReader(t.Context(), "r", rename))
		assert.Equal(t, []bool{opaque, opaque}, []bool{err != nil, errors.Is(err, document360.ErrOpaqueScope)}, "%s: %v", extra, err)

		client, _ = script(t, result(`{"title":"T","associated_readers":[],`+scope+`}`))
		err = client.AddGroupMembers(t.Context(), "g", people(1)...)
		assert.Equal(t, []bool{opaque, opaque}, []bool{err != nil, errors.Is(err, document360.ErrOpaqueScope)}, "%s: %v", extra, err)

		client, _ = script(t, reader)
		readers, errs := collect(client.ListReaders(t.Context(), nil))
		require.Empty(t, errs)
		assert.Equal(t, []string{"v1"}, readers[0].AccessScope.ProjectVersions)

		client, _ = script(t, reader, done)
		assert.NoError(t, second(client.EditReader(t.Context(), "r", setScope(document360.NoAccess()))))
	}

	withPlan(t, "that appear after planning", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		time.Sleep(5 * time.Minute)
		fake.FailNext(document360test.Fault{Status: 200, Body: `{"reader_id":"r0","first_name":"First","last_name":"Last","associated_reader_groups":["g1"],
			"access_scope":{"access_level":2,"project_versions":["v1"],"excluded_categories":["c9"]}}`})
		_, errs := collect(client.Apply(t.Context(), plan))
		assert.ErrorIs(t, errors.Join(errs...), document360.ErrConflict)
		assert.Zero(t, fake.Stats().Writes)
	})
}
