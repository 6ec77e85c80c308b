package document360_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func TestACappedTeamListingIsWhole(t *testing.T) {
	fake := document360test.New()
	var want []lookup.TeamAccount
	for i := range 230 {
		want = append(want, lookup.TeamAccount{UserID: fmt.Sprint("u", i)})
	}
	fake.SeedTeamAccounts(want...)
	for limit, reads := range map[string]int{"100": 4, "7": 34} {
		before := fake.Stats().Reads
		got, errs := collect(fake.Client(through(func(r *http.Request) (*http.Response, error) {
			r = r.Clone(r.Context())
			r.URL.RawQuery = strings.Replace(r.URL.RawQuery, "take=100", "take="+limit, 1)
			return fake.HTTPClient().Transport.RoundTrip(r)
		})).ListTeamAccounts(t.Context()))
		assert.Empty(t, errs)
		assert.Equal(t, want, got)
		assert.Equal(t, reads, fake.Stats().Reads-before)
	}
}

func TestFindTeamAccount(t *testing.T) {
	fake := document360test.New()
	for i := range 150 {
		fake.SeedTeamAccounts(lookup.TeamAccount{UserID: fmt.Sprint("u", i), EmailID: fmt.Sprintf("u%d@example.com", i)})
	}
	fake.SeedTeamAccounts(lookup.TeamAccount{UserID: "twin", EmailID: "U1@example.com"})
	client := fake.Client()

	account, err := client.FindTeamAccount(t.Context(), "U120@Example.com")
	require.NoError(t, err)
	assert.Equal(t, "u120", account.UserID)
	assert.Equal(t, 3, fake.Stats().Reads)
	assert.ErrorIs(t, second(client.FindTeamAccount(t.Context(), "120@example.com")), document360.ErrNotFound)
	err = second(client.FindTeamAccount(t.Context(), "u1@example.com"))
	assert.ErrorIs(t, err, document360.ErrAmbiguous)
	assert.ErrorContains(t, err, `["u1" "twin"]`)
}
