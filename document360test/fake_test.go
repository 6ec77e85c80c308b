package document360test_test

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func call(fake *document360test.Fake, method, target, body string) (*http.Request, *httptest.ResponseRecorder) {
	r, w := httptest.NewRequest(method, target, strings.NewReader(body)), httptest.NewRecorder()
	r.Header.Set("api_token", document360test.Token)
	r.Header.Set("Content-Type", "application/json")
	fake.ServeHTTP(w, r)
	return r, w
}

func TestRepliesFollowTheContract(t *testing.T) {
	doc, err := openapi3.NewLoader().LoadFromData(document360.Spec())
	require.NoError(t, err)
	fake := document360test.New()
	fake.SetQuota(document360test.Quota{PerMinute: 100})
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g", Title: "Old", AssociatedReaders: []string{"r"}, AssociatedInvitedSSOUsers: []string{"i"}})
	fake.SeedProjectVersions(lookup.ProjectVersion{ID: "v"})
	fake.SeedCategories("v", "en", lookup.Category{ID: "top", ChildCategories: []lookup.Category{{}}})
	fake.SeedTeamAccounts(lookup.TeamAccount{UserID: "x"}, lookup.TeamAccount{})

	const scope, reader, group = `"access_scope":{"access_level":3}`, "/v2/Readers/{readerId}", "/v2/Readers/groups/{groupId}"
	for _, step := range []struct {
		method, path, query, body string
		status                    int
		says                      string
	}{
		{"PUT", reader, "", `{"associated_reader_groups":null,` + scope + `}`, 400, "The AssociatedReaderGroups field is required."},
		{"PUT", reader, "", `{"associated_reader_groups":[]}`, 400, "The AccessScope field is required."},
		{"PUT", reader, "", `{"associated_reader_groups":[],"access_scope":{"access_level":99}}`, 400, "access_level"},
		{"PUT", reader, "", `{"associated_reader_groups":[],"odd":1,` + scope + `}`, 400, "odd"},
		{"PUT", reader, "", `{`, 400, "request body"},
		{"PUT", reader, "", `{"associated_reader_groups":[],"is_invitation_id":true,` + scope + `}`, 400, "The reader id is invalid."},
		{"PUT", reader, "", `{"associated_reader_groups":["g"],"first_name":"Ada",` + scope + `}`, 200, ""},
		{"GET", "/v2/Readers", "", "", 200, `"first_name":"Ada"`},
		{"GET", "/v2/Readers", "?offSet=2", "", 200, `"result":[]`},
		{"GET", "/v2/Readers", "?offSet=0", "", 400, "offSet"},
		{"POST", "/v2/Readers", "", `{"invited_by":"x",` + scope + `}`, 400, "Email Address is required."},
		{"POST", "/v2/Readers", "", `{"email_id":"ada","invited_by":"x",` + scope + `}`, 400, "not an email address"},
		{"POST", "/v2/Readers", "", `{"email_id":"Ada <a@example.com>","invited_by":"x",` + scope + `}`, 400, "not an email address"},
		{"GET", "/v2/ProjectVersions", "", "", 200, `"data":[{"id":"v"`},
		{"GET", "/v2/ProjectVersions/{projectVersionId}/categories", "", "", 200, `"parent_category_id":"top"`},
		{"GET", "/v2/Teams", "?take=1", "", 200, `"user_id":"x"}]`},
		{"GET", "/v2/Teams", "?skip=2", "", 200, `"result":[]`},
		{"POST", "/v2/Readers", "", `{"email_id":"a@example.com","invited_by":"x",` + scope + `}`, 200, `"result":"0000`},
		{"DELETE", "/v2/Readers/JWT", "", "", 400, "emailIds"},
		{"DELETE", "/v2/Readers/JWT", "?emailIds=A@example.com", "", 200, ""},
		{"DELETE", "/v2/Readers/JWT", "?emailIds=A@example.com", "", 400, "Failed to delete JWT readers."},
		{"POST", "/v2/Readers/groups", "", `{"title":"Old",` + scope + `}`, 400, "Title has to be unique."},
		{"POST", "/v2/Readers/groups", "", `{"title":"Other","associated_readers":["r"],` + scope + `}`, 200, ""},
		{"PUT", group, "", `{"title":"New","associated_readers":["i"],` + scope + `}`, 400, "The reader id is invalid."},
		{"PUT", group, "", `{"title":"New","associated_readers":[],` + scope + `}`, 200, `"result":false`},
		{"GET", group, "", "", 200, `"associated_invited_sso_users":["i"],"associated_readers":[]`},
		{"GET", "/v2/Readers/groups", "", "", 200, `"associated_readers":["r"]`},
		{"DELETE", group, "", "", 200, ""},
		{"GET", group, "", "", 400, "The reader group Id does not exist."},
		{"DELETE", reader, "", "", 200, ""},
	} {
		r, w := call(fake, step.method, strings.NewReplacer("{readerId}", "r", "{groupId}", "g", "{projectVersionId}", "v").Replace(step.path)+step.query, step.body)
		assert.Equal(t, step.status, w.Code, step)
		assert.Contains(t, w.Body.String(), step.says, step)
		assert.NoError(t, openapi3filter.ValidateResponse(t.Context(), &openapi3filter.ResponseValidationInput{
			RequestValidationInput: &openapi3filter.RequestValidationInput{
				Request: r, Route: &routers.Route{Spec: doc, Operation: doc.Paths.Value(step.path).GetOperation(step.method)},
			},
			Status: w.Code, Header: w.Header(), Body: io.NopCloser(bytes.NewReader(w.Body.Bytes())),
		}), step)
	}
	assert.Equal(t, []api.Reader{
		{ReaderID: "i", IsInviteSSOUser: true, AssociatedReaderGroups: []string{}, AccessScope: document360.NoAccess()},
	}, fake.Readers())
}

func TestStateIsCopiedInAndOut(t *testing.T) {
	fake := document360test.New()
	seed := api.Reader{ReaderID: "r", AssociatedReaderGroups: []string{"g"}, AccessScope: document360.VersionAccess("v")}
	fake.SeedReaders(seed)
	seed.AssociatedReaderGroups[0] = "x"
	fake.Readers()[0].AccessScope.ProjectVersions[0] = "x"
	got, _ := fake.Reader("r")
	assert.Equal(t, api.Reader{ReaderID: "r", AssociatedReaderGroups: []string{"g"}, AccessScope: document360.VersionAccess("v")}, got)
}

func TestQuotaWindows(t *testing.T) {
	for sliding, want := range map[bool][]string{
		false: {"1//", "0//", "0/2/20", "1//", "0//"},
		true:  {"1//", "0//", "0/2/20", "0//", "0/2/40"},
	} {
		synctest.Test(t, func(t *testing.T) {
			fake := document360test.New()
			fake.SetQuota(document360test.Quota{PerMinute: 2, Sliding: sliding})
			var got []string
			for _, gap := range []time.Duration{0, 40, 0, 20, 0} {
				time.Sleep(gap * time.Second)
				_, w := call(fake, "GET", "/v2/Readers", "")
				h := w.Header()
				got = append(got, h.Get("X-RateLimit-Remaining")+"/"+h.Get("X-RateLimit-Limit")+"/"+h.Get("X-RateLimit-Reset"))
			}
			assert.Equal(t, want, got)
		})
	}
}

func TestADroppedConnection(t *testing.T) {
	server := document360test.NewServer()
	defer server.Close()
	server.SeedReaders(api.Reader{ReaderID: "r"})
	for _, afterRun := range []bool{false, true} {
		server.FailNext(document360test.Fault{Drop: true, AfterRun: afterRun})
		_, err := server.Client(document360.WithMaxRetries(0)).DeleteReader(t.Context(), "r")
		assert.ErrorIs(t, err, io.EOF)
		_, exists := server.Reader("r")
		assert.Equal(t, !afterRun, exists)
	}
}

func TestSeededKindsRefuseUnknownIDs(t *testing.T) {
	fake := document360test.New()
	fake.SeedReaders(api.Reader{ReaderID: "r"})
	client, ctx := fake.Client(), t.Context()
	accepted := func(scope *api.AccessScope, inviter string) []bool {
		_, update := client.UpdateReader(ctx, "r", api.UpdateReaderRequest{AssociatedReaderGroups: []string{}, AccessScope: scope})
		id, group := client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "T", AccessScope: scope})
		_, _ = client.DeleteReaderGroup(ctx, id)
		_, add := client.AddReader(ctx, api.AddReaderRequest{EmailID: "a@example.com", InvitedBy: inviter, AccessScope: scope})
		return []bool{update == nil, group == nil, add == nil}
	}
	category := func(version, language, id string) *api.AccessScope {
		return document360.CategoryAccess(api.CategoryScope{ProjectVersionID: version, LanguageCode: language, CategoryID: id})
	}
	all, none := []bool{true, true, true}, []bool{false, false, false}
	assert.Equal(t, all, accepted(category("v2", "English", "Billing"), "Ada"))

	fake.SeedProjectVersions(lookup.ProjectVersion{ID: "v", VersionCodeName: "v2", LanguageVersions: []lookup.Language{{Code: "en"}}})
	assert.Equal(t, none, accepted(document360.VersionAccess("v", "v2"), "Ada"))
	assert.Equal(t, none, accepted(document360.LanguageAccess(api.LanguageScope{ProjectVersionID: "v", LanguageCode: "English"}), "Ada"))
	assert.Equal(t, none, accepted(category("v2", "en", "Billing"), "Ada"))
	assert.Equal(t, all, accepted(category("v", "en", "Billing"), "Ada"))

	fake.SeedCategories("v", "en", lookup.Category{ChildCategories: []lookup.Category{{ID: "c", Name: "Billing"}}})
	assert.Equal(t, none, accepted(category("v", "en", "Billing"), "Ada"))
	fake.SeedTeamAccounts(lookup.TeamAccount{UserID: "u"})
	assert.Equal(t, []bool{true, true, false}, accepted(category("v", "en", "c"), "Ada"))
	assert.Equal(t, all, accepted(category("v", "en", "c"), "u"))
}
