package document360_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func TestInnerSpacesDoNotCountInAnySearchByName(t *testing.T) {
	spellings := []string{
		"Key Customers", "Key  Customers", "Key\u00a0Customers", "key\tcustomers", "Key\r\nCustomers",
		"Key\u3000Customers", "Key\u202f Customers", "Key \u200bCustomers", "Key \uFEFF Customers",
	}
	for _, stored := range spellings {
		fake := document360test.New()
		fake.SeedGroups(api.ReaderGroup{Title: "Key"}, api.ReaderGroup{Title: stored})
		fake.SeedProjectVersions(lookup.ProjectVersion{ID: "v", VersionCodeName: stored, LanguageVersions: []lookup.Language{{Code: "en"}}})
		fake.SeedCategories("v", "en", lookup.Category{Name: stored, ChildCategories: []lookup.Category{{ID: "below", Name: stored}}})
		client := fake.Client()
		for _, typed := range spellings {
			found, err := client.FindReaderGroup(t.Context(), typed)
			require.NoError(t, err)
			assert.Equal(t, stored, found.Title)
			category, err := client.FindCategory(t.Context(), typed, "en", typed, typed)
			require.NoError(t, err)
			assert.Equal(t, "below", category.CategoryID)
		}
	}
}

func TestTheClosestNameWins(t *testing.T) {
	fake := document360test.New()
	for _, title := range []string{"Key Customers", "Key  Customers", "key  customers", "Caf\u00e9"} {
		fake.SeedGroups(api.ReaderGroup{Title: title})
	}
	client, ctx := fake.Client(), t.Context()
	for typed, want := range map[string]string{
		"Key Customers":  "Key Customers",
		"Key  Customers": "Key  Customers",
		"key  customers": "key  customers",
		"key customers":  "Key Customers",
	} {
		found, err := client.FindReaderGroup(ctx, typed)
		require.NoError(t, err)
		assert.Equal(t, want, found.Title)
	}
	for typed, want := range map[string]error{
		"KEY  CUSTOMERS":     document360.ErrAmbiguous,
		"Key\u00a0Customers": document360.ErrAmbiguous,
		"KeyCustomers":       document360.ErrNotFound,
		"Key Custom ers":     document360.ErrNotFound,
		"Cafe\u0301":         document360.ErrNotFound,
	} {
		assert.ErrorIs(t, second(client.FindReaderGroup(ctx, typed)), want, typed)
	}
}
