package api_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360/api"
)

func TestAScopeInJSONNeedsALevelAndKnownKeys(t *testing.T) {
	for text, want := range map[string]string{
		`{}`:                          "access_level is missing",
		`{"access_level":null}`:       "access_level is missing",
		`{"access_level":"3"}`:        "no whole number",
		`{"project_versions":["v1"]}`: "access_level is missing",
		`{"accessLevel":3}`:           `unknown field "accessLevel"`,
		`{"access_level":3,"categorys":[{"category_id":"c"}]}`: `unknown field "categorys"`,
		`{"access_level":1,"categories":[{"id":"c"}]}`:         `unknown field "id"`,
	} {
		assert.ErrorContains(t, json.Unmarshal([]byte(text), new(api.AccessScope)), want, text)
	}
}

func TestAListedScopeMayHaveUnknownKeys(t *testing.T) {
	const text = `{"access_scope":{"access_level":2,"project_versions":["v1"],"new":1}}`
	want := &api.AccessScope{AccessLevel: api.AccessLevelVersion, ProjectVersions: []string{"v1"}}
	var reader api.Reader
	require.NoError(t, json.Unmarshal([]byte(text), &reader))
	assert.Equal(t, want, reader.AccessScope)
	var group api.ReaderGroup
	require.NoError(t, json.Unmarshal([]byte(text), &group))
	assert.Equal(t, want, group.AccessScope)
}

func TestAStructThatEmbedsAScopeIsToldToNameTheField(t *testing.T) {
	type byValue struct {
		api.AccessScope
		Name string
	}
	type byPointer struct {
		*api.AccessScope
		Name string
	}
	type withTag struct {
		api.AccessScope `json:"scope"`
		Name            string
	}
	const flat, nested = `{"access_level":3,"name":"N"}`, `{"scope":{"access_level":3},"name":"N"}`
	for into, text := range map[any]string{&byValue{}: flat, &byPointer{}: flat, &withTag{}: nested} {
		assert.ErrorContains(t, json.Unmarshal([]byte(text), into), "give the scope a named field", "%T", into)
	}

	var named struct {
		Scope api.AccessScope
		Name  string
	}
	require.NoError(t, json.Unmarshal([]byte(nested), &named))
	assert.Equal(t, api.AccessLevelProject, named.Scope.AccessLevel)
	assert.Equal(t, "N", named.Name)
}
