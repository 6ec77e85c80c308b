package docs

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func offboardByDeleting(ctx context.Context, client *document360.Client, emailOrID string) error {
	reader, err := client.FindReader(ctx, emailOrID)
	if err == nil {
		_, err = client.DeleteReader(ctx, reader.ReaderID)
	}
	return err
}

func offboardAndKeepTheAccount(ctx context.Context, client *document360.Client, emailOrID string) error {
	_, err := client.EditReader(ctx, emailOrID, func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AccessScope, next.AssociatedReaderGroups = document360.NoAccess(), []string{}
		return nil
	})
	return err
}

func TestOffboardByDeleting(t *testing.T) {
	fake, err := cook(t, 2, func(ctx context.Context, client *document360.Client) error {
		return offboardByDeleting(ctx, client, "ada@example.com")
	})
	require.NoError(t, err)
	_, exists := fake.Reader("ada")
	assert.False(t, exists)
}

func TestOffboardAndKeepTheAccount(t *testing.T) {
	fake, err := cook(t, 2, func(ctx context.Context, client *document360.Client) error {
		return offboardAndKeepTheAccount(ctx, client, "ada@example.com")
	})
	require.NoError(t, err)
	assert.Equal(t, document360.NoAccess(), fake.Readers()[0].AccessScope)
	assert.Empty(t, fake.Readers()[0].AssociatedReaderGroups)
}

func TestOffboardAnAddressWithTwoAccounts(t *testing.T) {
	for _, offboard := range []func(context.Context, *document360.Client, string) error{offboardByDeleting, offboardAndKeepTheAccount} {
		fake := adaIn("pro")
		fake.SeedReaders(
			api.Reader{ReaderID: "sso", Email: "Ada@example.com", AccessScope: document360.ProjectAccess(), IsInviteSSOUser: true},
			api.Reader{ReaderID: "nada", Email: "nada@example.com", AccessScope: document360.ProjectAccess()},
		)
		client := fake.Client()
		err := offboard(t.Context(), client, "ada@example.com")
		require.ErrorIs(t, err, document360.ErrAmbiguous)
		assert.ErrorContains(t, err, `["ada" "sso"]`)
		assert.Zero(t, fake.Stats().Writes)

		require.NoError(t, offboard(t.Context(), client, "ada"))
		require.NoError(t, offboard(t.Context(), client, "sso"))
		var withAccess []string
		for _, r := range fake.Readers() {
			if r.AccessScope.AccessLevel != api.AccessLevelNone || len(r.AssociatedReaderGroups) > 0 {
				withAccess = append(withAccess, r.ReaderID)
			}
		}
		assert.Equal(t, []string{"nada"}, withAccess)
	}
}

func purge(ctx context.Context, client *document360.Client, cutoff time.Time) error {
	for reader, err := range client.ListReaders(ctx, nil) {
		if err == nil && isIdle(reader, cutoff) {
			err = deleteIfStillIdle(ctx, client, reader, cutoff)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isIdle(reader api.Reader, cutoff time.Time) bool {
	return !reader.LastLoginAt.IsZero() && reader.LastLoginAt.Before(cutoff)
}

// deleteIfStillIdle looks again, since the reader may have signed in since the listing.
func deleteIfStillIdle(ctx context.Context, client *document360.Client, listed api.Reader, cutoff time.Time) error {
	for reader, err := range client.ListReaders(ctx, &document360.ListReadersOptions{SearchEmail: listed.Email}) {
		if err != nil {
			return err
		}
		if reader.ReaderID != listed.ReaderID {
			continue // An address can have two accounts, or be part of another.
		}
		if !isIdle(reader, cutoff) {
			return nil
		}
		_, err = client.DeleteReader(ctx, reader.ReaderID)
		if errors.Is(err, document360.ErrNotFound) {
			return nil
		}
		return err
	}
	return nil // The reader is gone.
}

func TestPurgeInactiveReaders(t *testing.T) {
	fake, err := cook(t, 3+2, func(ctx context.Context, client *document360.Client) error { return purge(ctx, client, cutoff) })
	require.NoError(t, err)
	left := fake.Readers()
	require.Len(t, left, 2)
	assert.Equal(t, []string{"ada", "invited"}, []string{left[0].ReaderID, left[1].ReaderID})
}

func idleReaders(ids ...string) *document360test.Fake {
	fake := document360test.New()
	for _, id := range ids {
		fake.SeedReaders(api.Reader{ReaderID: id, Email: "shared@example.com", LastLoginAt: cutoff.Add(-time.Hour)})
	}
	return fake
}

func TestAPurgeStopsAtAnErrorAndCanBeRunAgain(t *testing.T) {
	fake := idleReaders("first", "second", "third")
	var none document360test.Fault
	fake.FailNext(none, none, none, none, document360test.Fault{Status: 400})
	require.Error(t, purge(t.Context(), fake.Client(), cutoff))
	assert.Len(t, fake.Readers(), 2)

	require.NoError(t, purge(t.Context(), fake.Client(), cutoff))
	assert.Empty(t, fake.Readers())
}

func TestAPurgeSparesSomeoneWhoSignsInDuringItAndSkipsSomeoneWhoIsGone(t *testing.T) {
	fake := idleReaders("first", "returns", "gone", "last")
	synctest.Test(t, func(t *testing.T) {
		fake.SetLatency(time.Second)
		time.AfterFunc(1100*time.Millisecond, func() {
			fake.SeedReaders(api.Reader{ReaderID: "returns", Email: "shared@example.com", LastLoginAt: cutoff.Add(time.Hour)})
			_, err := fake.Client().DeleteReader(t.Context(), "gone")
			assert.NoError(t, err)
		})
		require.NoError(t, purge(t.Context(), fake.Client(), cutoff))
	})
	require.Len(t, fake.Readers(), 1)
	assert.Equal(t, "returns", fake.Readers()[0].ReaderID)
	assert.Equal(t, 3, fake.Stats().Writes)
}
