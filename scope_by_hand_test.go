package document360_test

import (
	"net/http"
	"net/http/httputil"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360/api"
)

// The guide warns of these. They cannot be refused: the vendor's examples have such scopes,
// and released programs change a listed scope's level and keep its lists.
func TestAHandBuiltScopeIsSentAsItIs(t *testing.T) {
	listed := categoriesNamed("c")
	for fault, scope := range map[string]*api.AccessScope{
		"level 3 with a category": {AccessLevel: api.AccessLevelProject, Categories: listed.Categories},
		"a list with no level":    {Categories: listed.Categories},
		"level 2 with a nil list": {AccessLevel: api.AccessLevelVersion},
	} {
		for name, call := range scopeCalls {
			t.Run(name+" sends "+fault, func(t *testing.T) {
				fake := readerAndGroupWith(listed)
				var lastRequest []byte
				client := fake.Client(through(func(r *http.Request) (*http.Response, error) {
					dump, err := httputil.DumpRequest(r, true)
					require.NoError(t, err)
					lastRequest = dump
					return fake.HTTPClient().Transport.RoundTrip(r)
				}))
				require.NoError(t, call.send(t.Context(), client, scope))
				assert.Contains(t, string(lastRequest), `"access_scope":`+toJSON(t, scope))
			})
		}
	}
}
