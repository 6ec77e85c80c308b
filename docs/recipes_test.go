package docs

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

const (
	v1, v2 = "id-1", "id-2"
	guid   = "0a1b2c3d-0000-4000-8000-00000000abcd"
)

var (
	cutoff  = time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC)
	users   = api.CategoryScope{ProjectVersionID: v2, LanguageCode: "en", CategoryID: "users"}
	billing = api.CategoryScope{ProjectVersionID: v2, LanguageCode: "en", CategoryID: "billing"}
)

func smallProject() *document360test.Fake {
	fake := document360test.New()
	fake.SeedProjectVersions(lookup.ProjectVersion{ID: v1}, lookup.ProjectVersion{ID: v2, Slug: "v2", LanguageVersions: []lookup.Language{{Code: "en"}}})
	fake.SeedCategories(v2, "en", lookup.Category{Name: "Admin", ChildCategories: []lookup.Category{{ID: "billing", Name: "Billing"}, {ID: "users"}}})
	fake.SeedTeamAccounts(lookup.TeamAccount{}, lookup.TeamAccount{EmailID: "admin@example.com"})
	fake.SeedReaders(
		api.Reader{ReaderID: "ada", Email: "ada@example.com", AccessScope: document360.CategoryAccess(users), LastLoginAt: cutoff.Add(time.Hour)},
		api.Reader{ReaderID: "idle", AccessScope: document360.VersionAccess(v1), LastLoginAt: cutoff.Add(-time.Hour)},
		api.Reader{ReaderID: "invited", Email: "odd@example.com", AccessScope: document360.VersionAccess(v1, ""), IsInviteSSOUser: true},
	)
	fake.SeedGroups(
		api.ReaderGroup{ReaderGroupID: "trial", Title: "Trial", Description: "D", AssociatedReaders: []string{"ada", "invited"}, AccessScope: document360.NoAccess()},
		api.ReaderGroup{ReaderGroupID: "paid", Title: "Customers", AssociatedReaders: []string{"idle"}, AccessScope: document360.ProjectAccess()},
	)
	return fake
}

type recipe func(context.Context, *document360.Client) error

// cook runs a recipe against a small project, and checks its cost in requests.
func cook(t *testing.T, requests int, run recipe) (*document360test.Fake, error) {
	fake := smallProject()
	err := run(t.Context(), fake.Client())
	assert.Equal(t, requests, fake.Stats().Reads+fake.Stats().Writes)
	return fake, err
}

func TestConnect(t *testing.T) {
	const token = document360test.Token
	client, err := document360.NewClient(token, document360.WithRegion(document360.RegionUS))
	require.NoError(t, err)
	assert.NotNil(t, client)
}

func TestLookSomeoneUp(t *testing.T) {
	_, err := cook(t, 1, func(ctx context.Context, client *document360.Client) error {
		reader, err := client.FindReader(ctx, "ada@example.com")
		assert.Equal(t, "ada", reader.ReaderID)
		return err
	})
	assert.NoError(t, err)
}

func signUp(ctx context.Context, client *document360.Client, email string) error {
	admin, err := client.FindTeamAccount(ctx, "admin@example.com")
	if err != nil {
		return err
	}
	customers, err := client.FindReaderGroup(ctx, "Customers")
	if err != nil {
		return err
	}
	newReader := api.AddReaderRequest{
		EmailID:                email,
		InvitedBy:              admin.UserID,
		AssociatedReaderGroups: []string{customers.ReaderGroupID},
		AccessScope:            document360.NoAccess(),
	}
	_, _, err = client.EnsureReader(ctx, newReader, func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AssociatedReaderGroups = append(next.AssociatedReaderGroups, customers.ReaderGroupID)
		return nil
	})
	return err
}

func TestSignSomeoneUp(t *testing.T) {
	for email, want := range map[string][]string{"new@example.com": {"paid"}, "ada@example.com": {"trial", "paid"}} {
		fake, err := cook(t, 2+4+2, func(ctx context.Context, client *document360.Client) error {
			return signUp(ctx, client, email)
		})
		require.NoError(t, err)
		reader, err := fake.Client().FindReader(t.Context(), email)
		require.NoError(t, err)
		assert.Equal(t, want, reader.AssociatedReaderGroups)
	}
}

func changeManyReaders(ctx context.Context, client *document360.Client, v1, v2 string) error {
	isV1 := func(id string) bool { return strings.EqualFold(id, v1) }
	plan, err := client.PlanEdits(ctx, func(_ api.Reader, next *api.UpdateReaderRequest) error {
		if s := next.AccessScope; s != nil && s.AccessLevel == api.AccessLevelVersion && slices.ContainsFunc(s.ProjectVersions, isV1) {
			s.ProjectVersions = append(s.ProjectVersions, v2)
		}
		return nil
	})
	if err != nil {
		return err
	}
	fmt.Println(plan) // Review it. json.Marshal(plan) makes a record, which cannot be loaded again.
	var failed []error
	for change, err := range client.Apply(ctx, plan) {
		if err != nil {
			failed = append(failed, fmt.Errorf("%s: %w", change.Before.Email, err))
		}
	}
	return errors.Join(failed...)
}

func TestChangeManyReaders(t *testing.T) {
	fake, err := cook(t, 2+1, func(ctx context.Context, client *document360.Client) error {
		return changeManyReaders(ctx, client, v1, v2)
	})
	assert.EqualError(t, err, "odd@example.com: document360: apply: access_scope.project_versions[1] is blank: fill it in, or remove the entry")
	assert.Equal(t, document360.VersionAccess(v1, v2), fake.Readers()[1].AccessScope)
}

func TestChangingManyReadersMatchesAGUIDInAnyLetterCase(t *testing.T) {
	fake := document360test.New()
	fake.SeedReaders(api.Reader{AccessScope: document360.VersionAccess(strings.ToUpper(guid))})
	require.NoError(t, changeManyReaders(t.Context(), fake.Client(), guid, v2))
	assert.Equal(t, document360.VersionAccess(strings.ToUpper(guid), v2), fake.Readers()[0].AccessScope)
}

func TestAddAGroup(t *testing.T) {
	var newID string
	fake, err := cook(t, 1, func(ctx context.Context, client *document360.Client) error {
		newGroup := api.AddReaderGroupRequest{Title: "Partners", AccessScope: document360.VersionAccess(v2)}
		groupID, err := client.AddReaderGroup(ctx, newGroup)
		newID = groupID
		return err
	})
	require.NoError(t, err)
	group, _ := fake.Group(newID)
	assert.Equal(t, "Partners", group.Title)
	assert.Equal(t, document360.VersionAccess(v2), group.AccessScope)
}

func renameAGroup(ctx context.Context, client *document360.Client) error {
	group, err := client.FindReaderGroup(ctx, "Trial")
	if err != nil {
		return err
	}
	return client.EditReaderGroup(ctx, group.ReaderGroupID, func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		next.Title = "Evaluation"
		return nil
	})
}

func TestRenameAGroup(t *testing.T) {
	fake, err := cook(t, 1+6, renameAGroup)
	require.NoError(t, err)
	group, _ := fake.Group("trial")
	assert.Equal(t, api.ReaderGroup{
		ReaderGroupID: "trial", Title: "Evaluation", Description: "D", AccessScope: document360.NoAccess(),
		AssociatedReaders: []string{"ada"}, AssociatedInvitedSSOUsers: []string{"invited"},
	}, group)
}

func TestTestYourCode(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake := document360test.New()
		fake.SeedReaders(api.Reader{ReaderID: "r1"})
		fake.FailNext(document360test.Fault{Drop: true, AfterRun: true})
		_, err := fake.Client().DeleteReader(t.Context(), "r1") // The reply is lost: ErrOutcomeUnknown.
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
		assert.Empty(t, fake.Readers())
	})
}
