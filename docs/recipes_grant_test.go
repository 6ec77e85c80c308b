package docs

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

func grantACategory(ctx context.Context, client *document360.Client) error {
	billing, err := client.FindCategory(ctx, "v2", "en", "Admin", "Billing")
	if err != nil {
		return err
	}
	_, err = client.EditReader(ctx, "ada@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AccessScope = document360.CategoryAccess(billing)
		return nil
	})
	return err
}

func TestGrantACategory(t *testing.T) {
	fake, err := cook(t, 4, grantACategory)
	require.NoError(t, err)
	assert.Equal(t, document360.CategoryAccess(billing), fake.Readers()[0].AccessScope)
	assert.Equal(t, []string{"trial"}, fake.Readers()[0].AssociatedReaderGroups)
}

func addACategory(ctx context.Context, client *document360.Client) error {
	_, err := client.EditReader(ctx, "ada@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
		switch scope := next.AccessScope; {
		case scope != nil && scope.AccessLevel == api.AccessLevelCategory:
			scope.Categories = append(scope.Categories, billing)
		case scope != nil && scope.AccessLevel == api.AccessLevelNone:
			next.AccessScope = document360.CategoryAccess(billing)
		default:
			return errors.New("a category would replace the grants that this reader has")
		}
		return nil
	})
	return err
}

func TestAddACategory(t *testing.T) {
	fake, err := cook(t, 2, addACategory)
	require.NoError(t, err)
	assert.Equal(t, document360.CategoryAccess(users, billing), fake.Readers()[0].AccessScope)

	fake.SeedReaders(api.Reader{ReaderID: "ada", Email: "ada@example.com", AccessScope: document360.NoAccess()})
	require.NoError(t, addACategory(t.Context(), fake.Client()), "a reader who has just signed up")
	assert.Equal(t, document360.CategoryAccess(billing), fake.Readers()[0].AccessScope)
}
