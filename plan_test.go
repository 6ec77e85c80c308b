package document360_test

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func TestAPlanPrintsAndWritesNothing(t *testing.T) {
	fake := document360test.New()
	readers := people(3)
	readers[0].FirstName, readers[0].Email = "A\x1b[2J\n", "a\r\u202e@example.com"
	readers[1].AccessScope = document360.ArticleAccess()
	fake.SeedReaders(readers...)
	shared := document360.LanguageAccess(api.LanguageScope{ProjectVersionID: "v1", LanguageCode: "en"})
	plan, err := fake.Client().PlanEdits(t.Context(), func(current api.Reader, next *api.UpdateReaderRequest) error {
		switch current.ReaderID {
		case "r0":
			next.AccessScope, next.AssociatedReaderGroups = shared, []string{}
		case "r2":
			return errors.New("not\nthis one")
		}
		return rename(current, next)
	})
	require.NoError(t, err)
	shared.Languages[0].LanguageCode = "xx"
	*plan.Changes()[0].After.FirstName = "xx"

	assert.Equal(t, `1 to change, 2 refused
a\r\u202e@example.com (r0)
  first name: "A\x1b[2J\n" -> "Renamed"
  groups: ["g1"] -> []
  access: version ["v1"] -> language ["v1/en"]
r1@example.com (r1)
  refused: `+plan.Refused()[0].Err.Error()+`
r2@example.com (r2)
  refused: not\nthis one`, plan.String())
	assert.ErrorIs(t, plan.Refused()[0].Err, document360.ErrOpaqueScope)
	assert.Equal(t, 1, plan.Len())
	assert.Equal(t, "no reader", document360.Change{}.String())
	assert.Zero(t, fake.Stats().Writes)

	fake.FailNext(document360test.Fault{}, document360test.Fault{Status: 401})
	plan, err = fake.Client().PlanEdits(t.Context(), rename)
	assert.ErrorIs(t, err, document360.ErrUnauthorized)
	assert.Nil(t, plan, "half a listing makes no plan")
}

func TestAPlanIsARecordInJSON(t *testing.T) {
	fake := document360test.New()
	readers := people(2)
	readers[1].AccessScope = document360.ArticleAccess()
	fake.SeedReaders(readers...)
	plan := planRename(t, fake.Client())

	record := fromJSON[struct {
		Changes []document360.Change
		Refused []struct {
			Reader api.Reader
			Err    string
		}
	}](t, toJSON(t, plan))
	assert.Equal(t, plan.Changes(), record.Changes)
	require.Len(t, record.Refused, 1)
	assert.Equal(t, readers[1], record.Refused[0].Reader)
	assert.EqualError(t, plan.Refused()[0].Err, record.Refused[0].Err)
	assert.JSONEq(t, `{"Changes":[],"Refused":[]}`, toJSON(t, document360.Plan{}))
	assert.ErrorContains(t, json.Unmarshal([]byte(toJSON(t, plan)), new(document360.Plan)), "plan again")
}

func TestRefusalsAreCopies(t *testing.T) {
	fake := document360test.New()
	reader := people(1)[0]
	fake.SeedReaders(reader)
	plan, err := fake.Client().PlanEdits(t.Context(), func(api.Reader, *api.UpdateReaderRequest) error { return errors.New("no") })
	require.NoError(t, err)
	plan.Refused()[0].Reader.AssociatedReaderGroups[0] = "x"
	plan.Refused()[0].Reader.AccessScope.ProjectVersions[0] = "x"
	assert.Equal(t, reader, plan.Refused()[0].Reader)
}
