package document360_test

import (
	"context"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// everyWrite has each method that writes, for the fake of withCrowd with one reader.
var everyWrite = map[string]func(context.Context, *document360.Client) error{
	"AddReader": func(ctx context.Context, c *document360.Client) error {
		return second(c.AddReader(ctx, signUp("new@example.com")))
	},
	"EnsureReader": func(ctx context.Context, c *document360.Client) error { return ensure(ctx, c, "new@example.com", nil) },
	"UpdateReader": func(ctx context.Context, c *document360.Client) error {
		return second(c.UpdateReader(ctx, "r0", validUpdate()))
	},
	"EditReader":   func(ctx context.Context, c *document360.Client) error { return second(c.EditReader(ctx, "r0", rename)) },
	"Apply":        func(ctx context.Context, c *document360.Client) error { return planAndApply(ctx, c, rename) },
	"DeleteReader": func(ctx context.Context, c *document360.Client) error { return second(c.DeleteReader(ctx, "r0")) },
	"DeleteJWTReaders": func(ctx context.Context, c *document360.Client) error {
		return second(c.DeleteJWTReaders(ctx, "r0@example.com"))
	},
	"AddReaderGroup": func(ctx context.Context, c *document360.Client) error {
		return second(c.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "T", AccessScope: document360.NoAccess()}))
	},
	"UpdateReaderGroup": func(ctx context.Context, c *document360.Client) error {
		return second(c.UpdateReaderGroup(ctx, "g1", groupWith("T", document360.NoAccess())))
	},
	"EditReaderGroup": func(ctx context.Context, c *document360.Client) error {
		return c.EditReaderGroup(ctx, "g1", retitle("T"))
	},
	"AddGroupMembers": func(ctx context.Context, c *document360.Client) error {
		return c.AddGroupMembers(ctx, "g2", people(1)...)
	},
	"DeleteReaderGroup": func(ctx context.Context, c *document360.Client) error { return second(c.DeleteReaderGroup(ctx, "g1")) },
}

func failEveryWrite(fake *document360test.Fake, fault document360test.Fault) {
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		if r.Method == http.MethodGet {
			return document360test.Fault{}
		}
		return fault
	})
}

func TestASuccessWithErrorsIsAnUnknownOutcome(t *testing.T) {
	for name, write := range everyWrite {
		for _, description := range []string{"One group was skipped.", "The reader id is invalid."} {
			withCrowd(t, name, 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
				failEveryWrite(fake, document360test.Fault{Status: 200, Body: `{"success":true,"result":"id","errors":[{"description":"` + description + `"}]}`})
				err := write(t.Context(), client)
				assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
				assert.NotErrorIs(t, err, document360.ErrNotFound)
				var apiErr *document360.APIError
				require.ErrorAs(t, err, &apiErr)
				assert.Equal(t, []api.ErrorDetail{{Description: description}}, apiErr.Errors)
				assert.Equal(t, 1, fake.Stats().Writes)
			})
		}
		withCrowd(t, name+" with an empty list of errors", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			failEveryWrite(fake, document360test.Fault{Status: 200, Body: `{"success":true,"result":"id","errors":[]}`})
			assert.NoError(t, write(t.Context(), client))
		})
	}
}

func TestA408IsTreatedAsA504(t *testing.T) {
	for name, write := range everyWrite {
		stats := map[int]document360test.Stats{}
		for _, status := range []int{408, 504} {
			withCrowd(t, name, 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
				failEveryWrite(fake, document360test.Fault{Status: status, Body: "<html>Timeout</html>"})
				assert.ErrorIs(t, write(t.Context(), client), document360.ErrOutcomeUnknown)
				stats[status] = fake.Stats()
			})
		}
		assert.Equal(t, stats[504], stats[408], name)
	}
}
