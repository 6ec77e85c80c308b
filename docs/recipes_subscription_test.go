package docs

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

type tiers struct {
	client   *document360.Client
	adminID  string
	groupIDs []string // of every tier, retired ones too
}

// set puts a customer in one tier's group, or in none if groupID is "".
func (t tiers) set(ctx context.Context, email, groupID string) error {
	if !strings.Contains(email, "@") { // A cancellation would find nobody, and pass for done.
		return fmt.Errorf("email is %q: pass the customer's address", email)
	}
	if groupID == "" {
		_, err := t.client.EditReader(ctx, email, t.replaceWith())
		if errors.Is(err, document360.ErrNotFound) {
			return nil // There is no reader, and a cancellation makes none.
		}
		return err
	}
	groupID = trimID(groupID)
	if !t.isTier(groupID) { // No later call could take it away.
		return fmt.Errorf("groupID is %q, which groupIDs lacks: correct it, or add it there if it is a tier's", groupID)
	}
	newReader := api.AddReaderRequest{
		EmailID:                email,
		InvitedBy:              t.adminID,
		AssociatedReaderGroups: []string{groupID},
		AccessScope:            document360.NoAccess(),
	}
	_, _, err := t.client.EnsureReader(ctx, newReader, t.replaceWith(groupID))
	return err
}

// replaceWith returns an edit that drops every tier's group, and adds those given.
func (t tiers) replaceWith(groupIDs ...string) document360.Edit {
	return func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AssociatedReaderGroups = slices.DeleteFunc(next.AssociatedReaderGroups, t.isTier)
		next.AssociatedReaderGroups = append(next.AssociatedReaderGroups, groupIDs...)
		return nil
	}
}

func (t tiers) isTier(groupID string) bool {
	return slices.ContainsFunc(t.groupIDs, func(id string) bool { return strings.EqualFold(trimID(id), trimID(groupID)) })
}

// trimID drops the space and the invisible characters that an ID from a settings file can have around it.
func trimID(id string) string {
	return strings.TrimFunc(id, func(r rune) bool {
		return unicode.In(r, unicode.White_Space, unicode.C, unicode.Other_Default_Ignorable_Code_Point)
	})
}

const ada = "ada@example.com"

func tiersOf(fake *document360test.Fake) tiers {
	return tiers{client: fake.Client(), adminID: "admin", groupIDs: []string{"basic", "pro", "team", guid}}
}

func TestSetATier(t *testing.T) {
	upper := strings.ToUpper(guid)
	for name, tc := range map[string]struct {
		before  []string
		groupID string
		after   []string
		writes  int
	}{
		"a first plan":                  {[]string{"beta"}, "pro", []string{"beta", "pro"}, 1},
		"a change":                      {[]string{"team", "beta"}, "pro", []string{"beta", "pro"}, 1},
		"several tiers":                 {[]string{"basic", "pro", "team"}, "pro", []string{"pro"}, 1},
		"no change":                     {[]string{"pro", "beta"}, "pro", []string{"pro", "beta"}, 0},
		"a cancellation":                {[]string{"pro", "beta", "team"}, "", []string{"beta"}, 1},
		"a cancellation of the only":    {[]string{"pro"}, "", []string{}, 1},
		"from a GUID in upper case":     {[]string{upper}, "basic", []string{"basic"}, 1},
		"to a GUID in upper case":       {[]string{"pro"}, upper, []string{upper}, 1},
		"the same GUID in another case": {[]string{upper}, guid, []string{upper}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			fake := adaIn(tc.before...)
			require.NoError(t, tiersOf(fake).set(t.Context(), ada, tc.groupID))
			assert.Equal(t, tc.after, fake.Readers()[0].AssociatedReaderGroups)
			assert.Equal(t, document360.VersionAccess(v1), fake.Readers()[0].AccessScope)
			assert.Equal(t, document360test.Stats{Reads: 1, Writes: tc.writes}, fake.Stats())

			require.NoError(t, tiersOf(fake).set(t.Context(), " Ada@example.com", tc.groupID))
			assert.Equal(t, document360test.Stats{Reads: 2, Writes: tc.writes}, fake.Stats(), "a repeat takes 1 request")
		})
	}
}

func TestOnlyATierMakesANewReader(t *testing.T) {
	fake := document360test.New()
	require.NoError(t, tiersOf(fake).set(t.Context(), ada, ""))
	assert.Empty(t, fake.Readers())

	require.NoError(t, tiersOf(fake).set(t.Context(), ada, "pro"))
	require.Len(t, fake.Readers(), 1)
	assert.Equal(t, []string{"pro"}, fake.Readers()[0].AssociatedReaderGroups)
	assert.Equal(t, document360.NoAccess(), fake.Readers()[0].AccessScope)
	assert.Equal(t, document360test.Stats{Reads: 2, Writes: 1}, fake.Stats())
}

func TestANewReaderIsInvitedByTheAdmin(t *testing.T) {
	for _, adminID := range []string{"t1", "t2"} {
		fake := document360test.New()
		fake.SeedTeamAccounts(lookup.TeamAccount{UserID: adminID}) // The fake now refuses any other inviter.
		plans := tiersOf(fake)
		require.ErrorContains(t, plans.set(t.Context(), ada, "pro"), `No team account has the ID "admin"`)

		plans.adminID = adminID
		require.NoError(t, plans.set(t.Context(), ada, "pro"))
		assert.Len(t, fake.Readers(), 1)
	}
}

func TestSetSendsNothingForBadInput(t *testing.T) {
	fake := adaIn("pro")
	assert.ErrorContains(t, tiersOf(fake).set(t.Context(), ada, "staff"), `groupID is "staff", which groupIDs lacks`)
	for _, groupID := range []string{"", "basic"} {
		assert.ErrorContains(t, tiersOf(fake).set(t.Context(), "cus_123", groupID), `email is "cus_123"`)
	}
	assert.Zero(t, fake.Stats())
}

func TestAFailedSetIsNoSuccessAndCanBeRepeated(t *testing.T) {
	faults := []document360test.Fault{
		{Status: 404, Body: "<html>"},
		{Status: 404, Body: `{"success":false,"errors":[{"description":"Not found."}]}`},
		{Status: 400, Body: `{"success":false,"errors":[{"description":"The reader id is invalid."}]}`},
		{Status: 503},
	}
	for groupID, want := range map[string][]string{"": {"beta"}, "basic": {"beta", "basic"}} {
		for _, method := range []string{http.MethodGet, http.MethodPut} {
			for _, fault := range faults {
				synctest.Test(t, func(t *testing.T) {
					fake := adaIn("beta", "pro")
					fake.SetFaults(func(r *http.Request) document360test.Fault {
						if r.Method == method {
							return fault
						}
						return document360test.Fault{}
					})
					plans := tiersOf(fake)
					require.Error(t, plans.set(t.Context(), ada, groupID), "%q %s %v", groupID, method, fault)

					fake.SetFaults(nil)
					require.NoError(t, plans.set(t.Context(), ada, groupID))
					assert.Equal(t, want, fake.Readers()[0].AssociatedReaderGroups)
				})
			}
		}
	}
}

func TestAScopeThatNamesADeletedCategoryDoesNotPassForAMissingReader(t *testing.T) {
	fake := document360test.New()
	fake.SeedCategories(v2, "en", lookup.Category{ID: "users"})
	fake.SeedReaders(api.Reader{Email: ada, AssociatedReaderGroups: []string{"pro"}, AccessScope: document360.CategoryAccess(billing)})
	refusal, ok := errors.AsType[*document360.APIError](tiersOf(fake).set(t.Context(), ada, ""))
	require.True(t, ok)
	assert.Equal(t, http.StatusBadRequest, refusal.StatusCode)
}

func TestSeveralProductsNeedATiersEach(t *testing.T) {
	for name, tc := range map[string]struct{ first, second, want []string }{
		"apart":                  {[]string{"pro"}, []string{"addon"}, []string{"pro", "addon"}},
		"with a group in common": {[]string{"pro"}, []string{"pro", "addon"}, []string{"addon"}},
	} {
		fake := adaIn()
		client := fake.Client()
		require.NoError(t, tiers{client: client, adminID: "admin", groupIDs: tc.first}.set(t.Context(), ada, "pro"))
		require.NoError(t, tiers{client: client, adminID: "admin", groupIDs: tc.second}.set(t.Context(), ada, "addon"))
		assert.Equal(t, tc.want, fake.Readers()[0].AssociatedReaderGroups, name)
	}
}

func TestAnAddressThatIsRetriedAtOnceUsesTheWholeQuota(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake := adaIn("pro")
		fake.SeedReaders(api.Reader{Email: ada})
		fake.SetQuota(document360test.Quota{PerMinute: 100})
		fake.SetLatency(100 * time.Millisecond)
		plans := tiersOf(fake)
		ctx, cancel := context.WithTimeout(t.Context(), 59*time.Second)
		defer cancel()
		err := plans.set(ctx, ada, "")
		for errors.Is(err, document360.ErrAmbiguous) {
			err = plans.set(ctx, ada, "")
		}
		assert.ErrorAs(t, err, new(*document360.RateLimitError))
		assert.Equal(t, 100, fake.Stats().Reads)
	})
}

func TestTwoAccountsOrAnOpaqueScopeNeedAPerson(t *testing.T) {
	for groupID, inThePortal := range map[string][]string{"": {}, "basic": {"basic"}} {
		opaque := api.Reader{ReaderID: "ada", Email: ada, AssociatedReaderGroups: []string{"pro"}, AccessScope: document360.ArticleAccess()}
		fake := document360test.New()
		fake.SeedReaders(opaque)
		require.ErrorIs(t, tiersOf(fake).set(t.Context(), ada, groupID), document360.ErrOpaqueScope)

		opaque.AssociatedReaderGroups = inThePortal
		fake.SeedReaders(opaque)
		require.NoError(t, tiersOf(fake).set(t.Context(), ada, groupID))

		fake.SeedReaders(api.Reader{ReaderID: "sso", Email: ada, AssociatedReaderGroups: inThePortal, AccessScope: document360.NoAccess()})
		require.ErrorIs(t, tiersOf(fake).set(t.Context(), ada, groupID), document360.ErrAmbiguous, "even with both accounts in the right group")
		assert.Zero(t, fake.Stats().Writes)
	}
}

func TestANewAddressLeavesTheOldOneItsTierUntilThatIsSet(t *testing.T) {
	fake := adaIn("pro")
	require.NoError(t, tiersOf(fake).set(t.Context(), "ada@new.example", "pro"))
	assert.Equal(t, []string{"pro"}, fake.Readers()[0].AssociatedReaderGroups)

	require.NoError(t, tiersOf(fake).set(t.Context(), ada, ""))
	assert.Empty(t, fake.Readers()[0].AssociatedReaderGroups)
	assert.Equal(t, []string{"pro"}, fake.Readers()[1].AssociatedReaderGroups)
}

func TestTheNextJobBringsBackACustomerWhoWasOffboarded(t *testing.T) {
	for _, offboard := range []func(context.Context, *document360.Client, string) error{offboardByDeleting, offboardAndKeepTheAccount} {
		fake := adaIn("pro")
		require.NoError(t, offboard(t.Context(), fake.Client(), ada))
		require.NoError(t, tiersOf(fake).set(t.Context(), ada, "pro"))
		require.Len(t, fake.Readers(), 1)
		assert.Equal(t, []string{"pro"}, fake.Readers()[0].AssociatedReaderGroups)
	}
}

func TestAnotherClientCanUndoACancellationUntilItIsRepeated(t *testing.T) {
	fake := adaIn("pro")
	_, err := fake.Client().EditReader(t.Context(), ada, func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.FirstName = new("Ada")
		return tiersOf(fake).set(t.Context(), ada, "")
	})
	require.NoError(t, err)
	assert.Equal(t, []string{"pro"}, fake.Readers()[0].AssociatedReaderGroups)

	require.NoError(t, tiersOf(fake).set(t.Context(), ada, ""))
	assert.Empty(t, fake.Readers()[0].AssociatedReaderGroups)
}

func TestATiersIDMayHavePadding(t *testing.T) {
	for _, padded := range []string{"pro ", "\uFEFFpro", "pro\r\n"} {
		fake := adaIn("beta")
		tiers := tiers{client: fake.Client(), adminID: "admin", groupIDs: []string{padded}}
		require.NoError(t, tiers.set(t.Context(), ada, padded))
		assert.Equal(t, []string{"beta", "pro"}, fake.Readers()[0].AssociatedReaderGroups)
		assert.Error(t, tiers.set(t.Context(), ada, " "), "padding alone is no cancellation")
		require.NoError(t, tiers.set(t.Context(), ada, ""))
		assert.Equal(t, []string{"beta"}, fake.Readers()[0].AssociatedReaderGroups)
	}
}
