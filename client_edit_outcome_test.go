package document360_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

const (
	noSuchReader = `{"success":false,"errors":[{"description":"The reader id is invalid."}]}`
	noSuchGroup  = `{"success":false,"errors":[{"description":"The reader group Id does not exist."}]}`
)

// loseWriteThenShow fails each write unrun, and answers the reads after the first with body.
func loseWriteThenShow(fake *document360test.Fake, body string) {
	wrote := false
	fake.SetFaults(func(r *http.Request) (none document360test.Fault) {
		if r.Method != http.MethodGet {
			wrote = true
			return document360test.Fault{Status: 503, Header: http.Header{"Retry-After": {"100"}}}
		}
		if wrote {
			return document360test.Fault{Status: 200, Body: body}
		}
		return none
	})
}

func TestWhatAReadDoesNotShowProvesNothing(t *testing.T) {
	const scope = `"access_scope":{"access_level":2,"project_versions":["v1"]}}`
	for shown, change := range map[string]func(*api.UpdateReaderRequest){
		`"first_name":"First","last_name":"Last",`:              func(next *api.UpdateReaderRequest) { next.AssociatedReaderGroups = []string{} },
		`"last_name":"Last","associated_reader_groups":["g1"],`: func(next *api.UpdateReaderRequest) { next.FirstName = new("") },
	} {
		withCrowd(t, "of a reader", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			loseWriteThenShow(fake, `{"reader_id":"r0",`+shown+scope)
			got, err := client.EditReader(t.Context(), "r0", func(_ api.Reader, next *api.UpdateReaderRequest) error {
				change(next)
				return nil
			})
			assert.ErrorIs(t, err, document360.ErrOutcomeUnknown, shown)
			assert.False(t, got.Applied, shown)
		})
	}

	invited := api.Reader{ReaderID: "i", IsInviteSSOUser: true}
	for shown, leaving := range map[string]api.Reader{
		`"associated_invited_sso_users":["i"],`: {ReaderID: "r0"},
		`"associated_readers":["r0"],`:          invited,
	} {
		withCrowd(t, "of a group", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g1", Title: "T", AssociatedInvitedSSOUsers: []string{"i"}, AccessScope: document360.VersionAccess("v1")})
			loseWriteThenShow(fake, result(`{"title":"T",`+shown+scope))
			assert.ErrorIs(t, client.RemoveGroupMembers(t.Context(), "g1", leaving), document360.ErrOutcomeUnknown, shown)

			loseWriteThenShow(fake, result(`{"title":"T",`+shown+scope))
			assert.ErrorIs(t, client.EditReaderGroup(t.Context(), "g1", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
				if leaving.IsInviteSSOUser {
					next.AssociatedInvitedSSOUsers = []string{}
				} else {
					next.AssociatedReaders = []string{}
				}
				return nil
			}), document360.ErrOutcomeUnknown, shown)
		})
	}
}

func TestNotFoundIsAboutWhatTheCallerNamed(t *testing.T) {
	// meddling has someone else act just before the client's first write.
	meddling := func(fake *document360test.Fake, act func(other *document360.Client)) *document360.Client {
		acted := false
		return fake.Client(through(func(r *http.Request) (*http.Response, error) {
			if r.Method == http.MethodPut && !acted {
				acted = true
				act(fake.Client())
			}
			return fake.HTTPClient().Transport.RoundTrip(r)
		}))
	}
	readers := people(3)

	for name, tc := range map[string]struct {
		call func(*testing.T, *document360.Client) error
		want []string
	}{
		"a removal": {func(t *testing.T, c *document360.Client) error {
			return c.RemoveGroupMembers(t.Context(), "g1", readers[0])
		}, []string{"r1"}},
		"an add": {func(t *testing.T, c *document360.Client) error {
			return c.AddGroupMembers(t.Context(), "g1", api.Reader{ReaderID: "new"})
		}, []string{"r0", "r1", "new"}},
		"an edit": {func(t *testing.T, c *document360.Client) error {
			return c.EditReaderGroup(t.Context(), "g1", retitle("New"))
		}, []string{"r0", "r1"}},
	} {
		withCrowd(t, "another member is deleted during "+name, 3, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
			fake.SeedReaders(api.Reader{ReaderID: "new"})
			client := meddling(fake, func(other *document360.Client) { require.NoError(t, second(other.DeleteReader(t.Context(), "r2"))) })
			require.NoError(t, tc.call(t, client))
			assert.Equal(t, tc.want, membersOf(fake, "g1"))
		})
	}
	withCrowd(t, "the new member is unknown", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		assert.ErrorIs(t, client.AddGroupMembers(t.Context(), "g2", api.Reader{ReaderID: "nobody"}), document360.ErrNotFound)
		assert.Equal(t, document360test.Stats{Reads: 1, Writes: 1}, fake.Stats(), "an empty group has no ID to doubt")
		assert.ErrorIs(t, client.AddGroupMembers(t.Context(), "g1", api.Reader{ReaderID: "nobody"}), document360.ErrNotFound)
		assert.Equal(t, document360test.Stats{Reads: 1 + 4, Writes: 1 + 1}, fake.Stats())
	})
	withCrowd(t, "the group is deleted", 3, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
		client := meddling(fake, func(other *document360.Client) {
			require.NoError(t, second(other.DeleteReaderGroup(t.Context(), "g1")))
		})
		assert.ErrorIs(t, client.RemoveGroupMembers(t.Context(), "g1", readers[0]), document360.ErrNotFound)
	})
	withCrowd(t, "the reader is deleted", 3, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
		client := meddling(fake, func(other *document360.Client) { require.NoError(t, second(other.DeleteReader(t.Context(), "r0"))) })
		assert.ErrorIs(t, second(client.EditReader(t.Context(), readers[0].Email, rename)), document360.ErrNotFound)
	})
	withCrowd(t, "the address gets a new ID", 3, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
		client := meddling(fake, func(other *document360.Client) {
			require.NoError(t, second(other.DeleteReader(t.Context(), "r0")))
			require.NoError(t, second(other.AddReader(t.Context(), signUp(readers[0].Email))))
		})
		err := second(client.EditReader(t.Context(), readers[0].Email, rename))
		assert.ErrorIs(t, err, document360.ErrConflict)
		assert.NotErrorIs(t, err, document360.ErrNotFound)
	})

	for name, edit := range map[string]func(*testing.T, *document360.Client) error{
		"an edit": func(t *testing.T, c *document360.Client) error {
			return second(c.EditReader(t.Context(), "r0", rename))
		},
		"a plan": func(t *testing.T, c *document360.Client) error {
			return failure(c.Apply(t.Context(), planRename(t, c)))
		},
	} {
		withCrowd(t, "one of the reader's groups is deleted during "+name, 1, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
			client := meddling(fake, func(other *document360.Client) {
				require.NoError(t, second(other.DeleteReaderGroup(t.Context(), "g1")))
				fake.FailNext(document360test.Fault{Status: 400, Body: noSuchGroup})
			})
			require.NoError(t, edit(t, client))
			assert.Equal(t, "Renamed", fake.Readers()[0].FirstName)
			assert.Empty(t, fake.Readers()[0].AssociatedReaderGroups)
		})
	}

	withCrowd(t, "the service refuses what it lists", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		refuse := func(body string) { onFirstWrite(fake, document360test.Fault{Status: 400, Body: body}, func() {}) }
		refuse(noSuchReader)
		removal := client.RemoveGroupMembers(t.Context(), "g1", readers[0])
		refuse(noSuchGroup)
		for _, err := range []error{removal, second(client.EditReader(t.Context(), "r0", rename))} {
			assert.ErrorContains(t, err, "still lists itself")
			assert.NotErrorIs(t, err, document360.ErrNotFound)
		}
		refuse(noSuchGroup)
		assert.ErrorIs(t, second(client.EditReader(t.Context(), "r0", join("g9"))), document360.ErrNotFound)
	})
}
