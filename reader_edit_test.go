package document360_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func join(group string) document360.Edit {
	return func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AssociatedReaderGroups = append(next.AssociatedReaderGroups, group)
		return nil
	}
}

func TestEditReaderFindsExactlyOne(t *testing.T) {
	fake := document360test.New()
	for i, email := range []string{"joann@example.com", "Ann@Example.com", "twin@example.com", "TWIN@example.com"} {
		fake.SeedReaders(api.Reader{ReaderID: fmt.Sprint("r", i), Email: email, AccessScope: document360.NoAccess()})
	}
	client := fake.Client()
	for key, want := range map[string]string{"ANN@example.com\n": "r1", "r3": "r3"} {
		change, err := client.EditReader(t.Context(), key, rename)
		require.NoError(t, err)
		assert.True(t, change.Applied)
		assert.Equal(t, want, change.Before.ReaderID)
	}
	assert.Equal(t, document360test.Stats{Reads: 2 + 1, Writes: 2}, fake.Stats())
	for key, want := range map[string]error{"nn@example.com": document360.ErrNotFound, "r9": document360.ErrNotFound, "twin@example.com": document360.ErrAmbiguous} {
		assert.ErrorIs(t, second(client.EditReader(t.Context(), key, rename)), want)
	}
	assert.Equal(t, 2, fake.Stats().Writes)
}

func TestWhatAnEditSends(t *testing.T) {
	for listed, want := range map[string]string{
		`"last_name":"L","associated_reader_groups":["b","a"],"access_scope":{"access_level":2,"project_versions":[],"languages":[]}`: `"last_name":"L","associated_reader_groups":["b","a"],"access_scope":{"access_level":2,"project_versions":[],"languages":[]},"is_invitation_id":false`,
		`"last_name":null,"associated_reader_groups":null,"access_scope":{"access_level":0},"is_invite_sso_user":true`:                `"associated_reader_groups":[],"access_scope":{"access_level":0},"is_invitation_id":true,"sso_user_type":2`,
	} {
		client, got := script(t, `{"reader_id":"r",`+listed+`}`, `{"success":true,"warnings":[{"description":"w"}]}`)
		change, err := client.EditReader(t.Context(), "r", rename)
		require.NoError(t, err)
		assert.JSONEq(t, `{"first_name":"Renamed",`+want+`}`, (*got)[1].body)
		assert.Equal(t, []api.WarningDetail{{Description: "w"}}, change.Warnings)
	}
}

func TestANameThatStaysEmptyIsLeftOut(t *testing.T) {
	client, got := script(t, `{"reader_id":"r","first_name":null,"last_name":"","associated_reader_groups":[],"access_scope":{"access_level":0}}`, done)
	require.NoError(t, second(client.EditReader(t.Context(), "r", join("g"))))
	assert.JSONEq(t, `{"associated_reader_groups":["g"],"access_scope":{"access_level":0},"is_invitation_id":false}`, (*got)[1].body)
}

func TestEditsThatWriteNothing(t *testing.T) {
	fake := document360test.New()
	reader := people(1)[0]
	reader.AssociatedReaderGroups = []string{"g1", "g2"}
	fake.SeedReaders(reader)
	own := errors.New("own error")
	for name, tc := range map[string]struct {
		edit document360.Edit
		err  string
	}{
		"a group it has": {edit: join("g1")},
		"reordering and nil names": {edit: func(_ api.Reader, next *api.UpdateReaderRequest) error {
			slices.Reverse(next.AssociatedReaderGroups)
			next.FirstName, next.LastName = nil, nil
			return nil
		}},
		"scribbling on current": {edit: func(current api.Reader, _ *api.UpdateReaderRequest) error {
			current.AssociatedReaderGroups[0], current.AccessScope.ProjectVersions[0] = "x", "x"
			return nil
		}},
		"an error": {func(current api.Reader, next *api.UpdateReaderRequest) error {
			return errors.Join(rename(current, next), own)
		}, "own error"},
		"a cleared request": {func(_ api.Reader, next *api.UpdateReaderRequest) error {
			*next = api.UpdateReaderRequest{}
			return nil
		}, "associated_reader_groups is nil"},
	} {
		change, err := fake.Client().EditReader(t.Context(), "r0", tc.edit)
		if tc.err == "" {
			assert.NoError(t, err, name)
			assert.Equal(t, "r0@example.com (r0)\n  no change", change.String(), name)
		} else {
			assert.ErrorContains(t, err, tc.err, name)
		}
		assert.False(t, change.Applied, name)
		assert.Equal(t, reader, change.Before, name)
	}
	assert.Zero(t, fake.Stats().Writes)
}

func TestASlowEditReadsAgain(t *testing.T) {
	for _, meddle := range []bool{false, true} {
		bubble(t, fmt.Sprint("meddle=", meddle), func(t *testing.T, fake *document360test.Fake) {
			fake.SeedReaders(people(1)...)
			change, err := fake.Client().EditReader(t.Context(), "r0@example.com", func(current api.Reader, next *api.UpdateReaderRequest) error {
				time.Sleep(5 * time.Minute)
				if meddle {
					current.LastName = "Other"
					fake.SeedReaders(current)
				}
				return rename(current, next)
			})
			assert.Equal(t, meddle, errors.Is(err, document360.ErrConflict), "%v", err)
			assert.Equal(t, !meddle, change.Applied)
			assert.Equal(t, 1+1, fake.Stats().Reads)
		})
	}
}

// Each step is made on the fake through the SDK, and on a plain slice by hand.
func TestWhatIsNotEditedIsUnchanged(t *testing.T) {
	word := rapid.SampledFrom([]string{"a", "b", ""})
	groupID := rapid.SampledFrom([]string{"g1", "g2"})
	rapid.Check(t, func(rt *rapid.T) {
		model := people(4)
		for i := range model {
			model[i].LastName = word.Draw(rt, "last name")
			scope := anyScope(rapid.StringMatching("[a-c]")).Draw(rt, "scope")
			model[i].AccessScope = fromJSON[*api.AccessScope](rt, toJSON(rt, scope)) // as a listing shows it
			model[i].IsInviteSSOUser = rapid.Bool().Draw(rt, "invited")
		}
		fake := document360test.New()
		fake.SeedReaders(model...)
		for _, id := range []string{"g1", "g2"} {
			fake.SeedGroups(api.ReaderGroup{ReaderGroupID: id, Title: id, Description: "D", AccessScope: document360.VersionAccess(id)})
		}
		client, ctx := fake.Client(), t.Context()
		editable := func(r api.Reader) bool {
			return r.AccessScope != nil && r.AccessScope.AccessLevel >= 0 && r.AccessScope.AccessLevel <= 4
		}
		enter := func(r *api.Reader, group string) {
			if !slices.Contains(r.AssociatedReaderGroups, group) {
				r.AssociatedReaderGroups = append(r.AssociatedReaderGroups, group)
			}
		}
		pick := func(rt *rapid.T) *api.Reader { return &model[rapid.IntRange(0, 3).Draw(rt, "reader")] }

		rt.Repeat(map[string]func(*rapid.T){
			"rename": func(rt *rapid.T) {
				r, name := pick(rt), word.Draw(rt, "name")
				_, err := client.EditReader(ctx, r.Email, func(_ api.Reader, next *api.UpdateReaderRequest) error {
					*next.FirstName = name
					return nil
				})
				require.Equal(rt, editable(*r) || name == r.FirstName, err == nil, "%v", err)
				if err == nil {
					r.FirstName = name
				}
			},
			"rescope": func(rt *rapid.T) {
				r, scope := pick(rt), document360.VersionAccess(rapid.StringMatching("[x-z]").Draw(rt, "version"))
				require.NoError(rt, second(client.EditReader(ctx, r.ReaderID, setScope(scope))))
				r.AccessScope = scope
			},
			"all join": func(rt *rapid.T) {
				group := groupID.Draw(rt, "group")
				plan, err := client.PlanEdits(ctx, join(group))
				require.NoError(rt, err)
				_, errs := collect(client.Apply(ctx, plan))
				require.Len(rt, errs, len(plan.Refused()))
				for i := range model {
					if editable(model[i]) {
						enter(&model[i], group)
					}
				}
			},
			"add member": func(rt *rapid.T) {
				r, group := pick(rt), groupID.Draw(rt, "group")
				require.NoError(rt, client.AddGroupMembers(ctx, group, *r))
				enter(r, group)
			},
			"remove member": func(rt *rapid.T) {
				r, group := pick(rt), groupID.Draw(rt, "group")
				require.NoError(rt, client.RemoveGroupMembers(ctx, group, *r))
				r.AssociatedReaderGroups = slices.DeleteFunc(r.AssociatedReaderGroups, func(id string) bool { return id == group })
			},
			"": func(rt *rapid.T) {
				require.Equal(rt, model, fake.Readers())
				for _, id := range []string{"g1", "g2"} {
					g, _ := fake.Group(id)
					require.Equal(rt, []any{id, "D", document360.VersionAccess(id)}, []any{g.Title, g.Description, g.AccessScope})
				}
			},
		})
	})
}

func TestGUIDsMatchInAnyCase(t *testing.T) {
	const reader, team, version = "91b70808-3d15-45e0-a641-f03e2a0b0efd", "047ec4da-d8d3-4bfe-ae83-fff9f4e1f6ae", "46f48bc7-760f-4b07-b2d2-fce4aa8ba234"
	fake := document360test.New()
	fake.SeedReaders(api.Reader{ReaderID: reader, AccessScope: document360.VersionAccess(version)})
	fake.SeedGroups(group(team, reader, "plain"))
	client, ctx, upper := fake.Client(), t.Context(), strings.ToUpper

	require.NoError(t, client.AddGroupMembers(ctx, upper(team), api.Reader{ReaderID: upper(reader)}))
	require.NoError(t, second(client.EditReader(ctx, upper(reader), join(upper(team)))))
	require.NoError(t, second(client.EditReader(ctx, reader, rescope(func(s *api.AccessScope) { s.ProjectVersions[0] = upper(version) }))))
	assert.Zero(t, fake.Stats().Writes)

	plan := planRename(t, client)
	require.NoError(t, client.RemoveGroupMembers(ctx, upper(team), api.Reader{ReaderID: upper(reader)}, api.Reader{ReaderID: "PLAIN"}))
	_, errs := collect(client.Apply(ctx, plan))
	assert.Len(t, errs, 1)
	assert.Equal(t, []string{"plain"}, membersOf(fake, team), "other IDs are opaque")
}
