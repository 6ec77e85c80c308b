package reply

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/document360/document360/api"
)

func FuzzBody(f *testing.F) {
	for _, seed := range []string{
		"", "<html>", "null", "[]", "{}", `{"success":true,"err`, `{:,}`, `{"a":"\`, "\uFEFF" + ` { "SUCCESS" : true , "d\u0061ta" : "id" } `,
		`{"success":true,"result":[],"errors":[{"description":"no"}]}`, `{"success":false,"success":true,"result":null}`,
		`{"title":"t","status":400,"errors":{"FirstName":["long"]}}`, `{"reader_id":"a","last_login_at":"2025-02-03T21:15:00"}`,
		`[{"reader_id":"a","access_scope":{"access_level":1,"categories":[{"category_id":"c","x":[1]}],"y":{}}},null]`,
		`{"success":true,"result":{"title":"T","associated_readers":["a"],"access_scope":{"access_level":2,"z":["}"]}}}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		body, err := Parse(raw)
		if err != nil {
			return
		}
		var want struct{ Errors json.RawMessage }
		_ = json.Unmarshal(body.Raw, &want)
		var entries []any
		complains := json.Unmarshal(want.Errors, &entries) == nil && len(entries) > 0
		assert.Equal(t, body.Succeeded(), body.Failure(strings.ToUpper).Success)
		assert.False(t, body.IsPage() && body.FromService())
		if id, err := body.NewID(); err == nil {
			assert.True(t, body.Succeeded() && id != "")
		}
		if group, err := body.Group(true); err == nil {
			assert.True(t, body.Succeeded() && !complains)
			assert.True(t, group.Value.AssociatedReaders == nil || group.Has("associated_readers"))
			group.HiddenGrants(group.Value.AccessScope)
		}
		if readers, err := Readers(body, func(r Entry[api.Reader]) string { return r.Value.ReaderID }); err == nil {
			assert.False(t, body.Failed() || complains)
			for _, r := range readers {
				assert.True(t, r.Value.AssociatedReaderGroups == nil || r.Has("associated_reader_groups"))
				r.HiddenGrants(r.Value.AccessScope)
			}
		}
	})
}
