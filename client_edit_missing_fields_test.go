package document360_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func TestAMissingListIsNotWrittenBack(t *testing.T) {
	const scope = `"access_scope":{"access_level":3}`
	regular, invited := api.Reader{ReaderID: "r"}, api.Reader{ReaderID: "i", IsInviteSSOUser: true}
	ctx := t.Context()
	for _, tc := range []struct {
		lists  string
		reader api.Reader
		field  string
	}{
		{`"associated_invited_sso_users":[]`, regular, "associated_readers"},
		{`"associated_readers":[]`, invited, "associated_invited_sso_users"},
	} {
		client, got := script(t, result(`{"title":"T",`+tc.lists+`,`+scope+`}`))
		assert.Equal(t, []string{tc.field}, badFields(t, client.AddGroupMembers(ctx, "g", tc.reader)))
		assert.Equal(t, []string{tc.field}, badFields(t, client.RemoveGroupMembers(ctx, "g", tc.reader)))
		assert.Len(t, *got, 2)
	}

	for lists, want := range map[string]string{
		`"associated_readers":null,"associated_invited_sso_users":null,"description":null`: `"associated_readers":["r"],"associated_invited_sso_users":[],"description":""`,
		`"associated_readers":null`: `"associated_readers":["r"]`,
	} {
		client, got := script(t, result(`{"title":"T",`+lists+`,`+scope+`}`))
		require.NoError(t, client.AddGroupMembers(ctx, "g", regular))
		assert.JSONEq(t, `{"title":"T",`+want+`,`+scope+`}`, (*got)[1].body)
	}

	full := group("g")
	for _, r := range people(5000) {
		full.AssociatedReaders = append(full.AssociatedReaders, r.ReaderID)
	}
	client, got := script(t, result(toJSON(t, full)), result(`{"title":"g"}`))
	assert.ErrorContains(t, client.AddGroupMembers(ctx, "g", regular), "associated_readers is missing")
	assert.Len(t, *got, 2)

	client, got = script(t, `{"reader_id":"r",`+scope+`}`)
	assert.Equal(t, []string{"associated_reader_groups"}, badFields(t, second(client.EditReader(ctx, "r", join("g")))))
	assert.Len(t, *got, 1)
	assert.Len(t, planRename(t, client).Refused(), 1)
}

func TestExcludedMembersAreNil(t *testing.T) {
	fake := document360test.New()
	fake.SeedGroups(group("g", "r"))
	groups, _ := collect(fake.Client().ListReaderGroups(t.Context(), &document360.ListReaderGroupsOptions{ExcludeReaders: true}))
	assert.Equal(t, []api.ReaderGroup{group("g")}, groups)
}
