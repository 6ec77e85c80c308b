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

const (
	listsNoVersions = `this reader's own scope lists no versions: if they are still a partner, see "Grant a category" in docs/guide.md`
	mayBeOffboarded = "this reader has no grant and no group, and may have been offboarded: leave them alone unless you know that they are new"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out))
	for _, want := range []string{
		"2 readers are in Partners", "1 to change, 3 refused",
		`access: version ["v1"] -> version ["v1" "v2"]`, "[1/1] updated",
		`"legal@partner.example": document360: apply: ` + listsNoVersions,
		`"help@partner.example": document360: apply: ` + listsNoVersions,
		`"former@partner.example": document360: apply: ` + mayBeOffboarded,
	} {
		assert.Contains(t, out.String(), want)
	}
}

func moveAndGrant(t *testing.T, fake *document360test.Fake) {
	client := fake.Client()
	require.NoError(t, move(t.Context(), io.Discard, client))
	require.ErrorContains(t, grant(t.Context(), io.Discard, client), mayBeOffboarded)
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
		"r6": {nil, document360.NoAccess()},
	} {
		reader, _ := fake.Reader(id)
		assert.ElementsMatch(t, want.groups, reader.AssociatedReaderGroups, id)
		assert.Equal(t, want.scope, reader.AccessScope, id)
	}
	assert.Equal(t, 2+1, fake.Stats().Writes)

	moveAndGrant(t, fake)
	assert.Equal(t, 2+1, fake.Stats().Writes, "a second run writes nothing")
}

func TestAPartnerWithNoListOfVersionsIsRefused(t *testing.T) {
	versions := []string{"v1"}
	for name, tc := range map[string]struct {
		scope  *api.AccessScope
		groups []string
		want   string
	}{
		"no scope":                      {nil, nil, "the service sent no scope for this reader: use the portal"},
		"offboarded":                    {document360.NoAccess(), nil, mayBeOffboarded},
		"offboarded by the level alone": {&api.AccessScope{ProjectVersions: versions}, nil, mayBeOffboarded},
		"a member":                      {document360.NoAccess(), []string{"g"}, listsNoVersions},
		"level 2 with a nil list":       {&api.AccessScope{AccessLevel: api.AccessLevelVersion}, nil, listsNoVersions},
		"level 2 with an empty list":    {document360.VersionAccess(), nil, listsNoVersions},
		"level 1 with unused versions":  {&api.AccessScope{AccessLevel: api.AccessLevelCategory, ProjectVersions: versions}, nil, listsNoVersions},
		"languages":                     {document360.LanguageAccess(api.LanguageScope{ProjectVersionID: "v1", LanguageCode: "en"}), nil, listsNoVersions},
	} {
		t.Run(name, func(t *testing.T) {
			fake := document360test.New()
			fake.SeedReaders(api.Reader{Email: "a@partner.example", AssociatedReaderGroups: tc.groups, AccessScope: tc.scope})
			assert.EqualError(t, grant(t.Context(), io.Discard, fake.Client()), `"a@partner.example": document360: apply: `+tc.want)
			assert.Zero(t, fake.Stats().Writes)
		})
	}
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
