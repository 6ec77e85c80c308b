package document360_test

import (
	"log/slog"
	"net/http"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

// trap panics once after it is set. It is also the writer of a log.
type trap struct{ atomic.Bool }

func (t *trap) spring() {
	if t.Swap(false) {
		panic("test")
	}
}

func (t *trap) Write(p []byte) (int, error) {
	t.spring()
	return len(p), nil
}

func TestAPanicInTheUsersCodeLeavesTheClientUsable(t *testing.T) {
	for method, write := range membershipWrites(false) {
		for where, fault := range map[string]document360test.Fault{
			"the log of a wait": {Status: 429}, "the log of a retry": {Status: 503}, "the round tripper": {},
		} {
			withCrowd(t, method+", "+where, 1, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
				var inLog, inRoundTripper trap
				client := fake.Client(
					document360.WithLogger(slog.New(slog.NewTextHandler(&inLog, nil))),
					through(func(r *http.Request) (*http.Response, error) {
						if r.Method != http.MethodGet {
							inRoundTripper.spring()
						}
						return fake.HTTPClient().Transport.RoundTrip(r)
					}))
				if fault.Status == 0 {
					inRoundTripper.Store(true)
				} else {
					onFirstWrite(fake, fault, func() { inLog.Store(true) })
				}
				assert.PanicsWithValue(t, "test", func() { _ = write(t.Context(), client) })
				require.NoError(t, write(t.Context(), client))
				assert.Empty(t, membersOf(fake, "g1"))
			})
		}
	}

	withPlan(t, "the body of an Apply loop", 40, func(t *testing.T, _ *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		assert.Panics(t, func() {
			for _, err := range client.Apply(t.Context(), plan) {
				require.NoError(t, err)
				panic("test")
			}
		})
		assert.NoError(t, failure(client.Apply(t.Context(), planRename(t, client))))
	})
}
