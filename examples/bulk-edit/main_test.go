package main

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out))
	for _, want := range []string{
		"2 readers are in Partners", "2 to change, 2 refused",
		`access: version ["v1"] -> version ["v1" "v2"]`, `access: none -> version ["v2"]`, "[2/2] updated",
		`refused "legal@partner.example": a version would replace the grants that this reader has`,
		`refused "help@partner.example": a scope of their own may replace what this reader's groups grant: put the reader in a separate group`,
	} {
		assert.Contains(t, out.String(), want)
	}
}

func moveAndGrant(t *testing.T, fake *document360test.Fake) {
	client := fake.Client()
	require.NoError(t, move(t.Context(), io.Discard, client))
	require.NoError(t, grant(t.Context(), io.Discard, client))
}

func TestWhatEachReaderEndsWith(t *testing.T) {
	fake := document360test.New()
	seed(fake)
	moveAndGrant(t, fake)
	for id, want := range map[string]struct {
		groups []string
		scope  *api.AccessScope
	}{
		"r1": {[]string{"partners"}, document360.VersionAccess("v1", "v2")},
		"r2": {[]string{"partners"}, document360.NoAccess()},
		"r3": {nil, document360.ArticleAccess()},
		"r4": {nil, document360.ProjectAccess()},
		"r5": {[]string{"trial"}, document360.NoAccess()},
		"r6": {nil, document360.VersionAccess("v2")},
	} {
		reader, _ := fake.Reader(id)
		assert.ElementsMatch(t, want.groups, reader.AssociatedReaderGroups, id)
		assert.Equal(t, want.scope, reader.AccessScope, id)
	}
	assert.Equal(t, 2+2, fake.Stats().Writes)

	moveAndGrant(t, fake)
	assert.Equal(t, 2+2, fake.Stats().Writes, "a second run writes nothing")
}

func TestAPartnerWhoIsListedWithNoScopeIsRefused(t *testing.T) {
	fake := document360test.New()
	fake.SeedReaders(api.Reader{Email: "unknown@partner.example"})
	var out strings.Builder
	require.NoError(t, grant(t.Context(), &out, fake.Client()))
	assert.Contains(t, out.String(), `refused "unknown@partner.example": a version would replace the grants that this reader has`)
	assert.Zero(t, fake.Stats().Writes)
}

func TestARefusedMemberGetsTheVersionFromASeparateGroup(t *testing.T) {
	fake := document360test.New()
	seed(fake)
	moveAndGrant(t, fake)
	client := fake.Client()
	separate, err := client.AddReaderGroup(t.Context(), api.AddReaderGroupRequest{Title: "Version 2", AccessScope: document360.VersionAccess("v2")})
	require.NoError(t, err)
	member, _ := fake.Reader("r2")
	require.NoError(t, client.AddGroupMembers(t.Context(), separate, member))

	moveAndGrant(t, fake)
	member, _ = fake.Reader("r2")
	assert.Equal(t, []string{"partners", separate}, member.AssociatedReaderGroups)
	assert.Equal(t, document360.NoAccess(), member.AccessScope)
}
