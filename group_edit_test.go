package document360_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func retitle(title string) document360.GroupEdit {
	return func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		next.Title = title
		return nil
	}
}

func TestWhatAGroupEditSends(t *testing.T) {
	const rest = `"associated_readers":["r"],"associated_invited_sso_users":["i"],"access_scope":{"access_level":2,"project_versions":["v"]}}`
	for want, edit := range map[string]document360.GroupEdit{
		`{"title":"New","description":"D",`: func(current api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			current.AssociatedReaders[0], current.AccessScope.ProjectVersions[0] = "x", "x"
			next.Title, next.Description = "New", nil
			return nil
		},
		`{"title":"R&D","description":"",`: func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			*next.Description = ""
			return nil
		},
	} {
		client, got := script(t, result(`{"title":"R&D","description":"D",`+rest))
		require.NoError(t, client.EditReaderGroup(t.Context(), "g", edit))
		assert.JSONEq(t, want+rest, (*got)[2].body)
	}
}

func TestGroupEditsThatWriteNothing(t *testing.T) {
	fake := document360test.New()
	fake.SeedGroups(group("g", "a", "b"))
	for want, change := range map[string]func(*api.UpdateReaderGroupRequest){
		"":                               func(next *api.UpdateReaderGroupRequest) { slices.Reverse(next.AssociatedReaders) },
		"title holds":                    func(next *api.UpdateReaderGroupRequest) { next.Title = "R&D" },
		"associated_readers is nil":      func(next *api.UpdateReaderGroupRequest) { next.AssociatedReaders = nil },
		"access_scope is nil":            func(next *api.UpdateReaderGroupRequest) { next.AccessScope = nil },
		"level 3 (project) does not use": func(next *api.UpdateReaderGroupRequest) { next.AccessScope.ProjectVersions = []string{"v"} },
	} {
		err := fake.Client().EditReaderGroup(t.Context(), "g", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			change(next)
			return nil
		})
		if want == "" {
			assert.NoError(t, err)
		} else {
			assert.ErrorContains(t, err, want)
		}
	}
	own := errors.New("own error")
	assert.ErrorIs(t, fake.Client().EditReaderGroup(t.Context(), "g", func(current api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		return errors.Join(retitle("New")(current, next), own)
	}), own)
	assert.Zero(t, fake.Stats().Writes)
}

func TestAGroupEditRunsAgain(t *testing.T) {
	for meddles, want := range map[int]error{1: nil, 9: document360.ErrConflict} {
		withCrowd(t, "after a call of its own", 9, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			runs := 0
			err := client.EditReaderGroup(t.Context(), "g2", func(current api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
				if runs++; runs <= meddles {
					require.NoError(t, client.AddGroupMembers(t.Context(), "g2", people(9)[runs]))
				}
				return retitle("New")(current, next)
			})
			assert.ErrorIs(t, err, want)
			assert.Equal(t, min(meddles+1, 4), runs)
			assert.Len(t, membersOf(fake, "g2"), min(meddles, 4))
		})
	}
	withCrowd(t, "but not on its own lost write", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.FailNext(document360test.Fault{}, document360test.Fault{Delay: time.Hour})
		require.NoError(t, client.EditReaderGroup(t.Context(), "g2", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			time.Sleep(4*time.Minute + 20*time.Second)
			next.Title += " old"
			return nil
		}))
		g, _ := fake.Group("g2")
		assert.Equal(t, "g2 old", g.Title)
	})
}
