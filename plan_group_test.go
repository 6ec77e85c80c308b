package document360_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func planGroups(t *testing.T, client *document360.Client, edit document360.GroupEdit) *document360.GroupPlan {
	plan, err := client.PlanGroupEdits(t.Context(), edit)
	require.NoError(t, err)
	return plan
}

func describe(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
	next.Description = new("Planned")
	return nil
}

func TestAGroupPlanPrintsAndWritesNothing(t *testing.T) {
	fake := document360test.New()
	first, opaque := group("g1", "r0", "r1"), group("g2")
	first.Title, first.AssociatedInvitedSSOUsers = "A\n", []string{"invited"}
	opaque.AccessScope = document360.ArticleAccess()
	fake.SeedGroups(first, opaque, group("same"), group("own"))
	plan := planGroups(t, fake.Client(), func(current api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		switch current.ReaderGroupID {
		case "g1":
			next.Title, next.AccessScope = " B ", document360.VersionAccess("v1")
		case "same":
			return nil
		case "own":
			return errors.New("not\nthis one")
		}
		return describe(current, next)
	})
	plan.Changes()[0].After.AccessScope.ProjectVersions[0] = "x"
	plan.Refused()[0].Group.AccessScope.AccessLevel = 9

	assert.Equal(t, `1 to change, 2 refused
A\n (g1), members: 3
  title: "A\n" -> "B"
  description: "" -> "Planned"
  access: project -> version ["v1"]
g2 (g2)
  refused: `+plan.Refused()[0].Err.Error()+`
own (own)
  refused: not\nthis one`, plan.String())
	assert.ErrorIs(t, plan.Refused()[0].Err, document360.ErrOpaqueScope)
	assert.Equal(t, document360.ArticleAccess(), plan.Refused()[0].Group.AccessScope)
	assert.Equal(t, 1, plan.Len())
	assert.Equal(t, "no group", document360.GroupChange{}.String())
	assert.Zero(t, fake.Stats().Writes)

	record := fromJSON[struct {
		Changes []document360.GroupChange
		Refused []struct{ Err string }
	}](t, toJSON(t, plan))
	assert.Equal(t, plan.Changes(), record.Changes)
	assert.Equal(t, "not\nthis one", record.Refused[1].Err)
	assert.JSONEq(t, `{"Changes":[],"Refused":[]}`, toJSON(t, document360.GroupPlan{}))
	assert.ErrorContains(t, json.Unmarshal([]byte("{}"), new(document360.GroupPlan)), "plan again with PlanGroupEdits")

	fake.FailNext(document360test.Fault{}, document360test.Fault{Status: 401})
	plan, err := fake.Client().PlanGroupEdits(t.Context(), describe)
	assert.ErrorIs(t, err, document360.ErrUnauthorized)
	assert.Nil(t, plan, "half a listing makes no plan")
	assert.Equal(t, []string{"edit"}, badFields(t, second(fake.Client().PlanGroupEdits(t.Context(), nil))))
	assert.Equal(t, []string{"plan"}, badFields(t, failure(fake.Client().ApplyGroupEdits(t.Context(), nil))))
}

func TestGroupPlanFigures(t *testing.T) {
	withCrowd(t, "", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		for i := range 58 {
			fake.SeedGroups(group(fmt.Sprint("g", i), fmt.Sprint("r", i)))
		}
		fake.SetQuota(document360test.Quota{PerMinute: 100})
		start, runs := time.Now(), 0
		plan := planGroups(t, client, func(current api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			runs++
			return describe(current, next)
		})
		assert.Equal(t, document360test.Stats{Reads: 13}, fake.Stats())
		applied, errs := collect(client.ApplyGroupEdits(t.Context(), plan))
		require.Empty(t, errs)
		stats := fake.Stats()
		t.Logf("figure: plan and apply an edit of 58 groups: %d writes, %d reads, %v", stats.Writes, stats.Reads, time.Since(start))
		assert.Equal(t, []int{58, 58, 58}, []int{len(applied), stats.Writes, runs})
		assert.LessOrEqual(t, stats.Reads, 13+2*58+2)
		assert.Zero(t, planGroups(t, client, describe).Len())
	})
}

func TestAGroupPlanCountsAndKeepsEveryPageOfMembers(t *testing.T) {
	withCrowd(t, "", 5002, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		plan := planGroups(t, client, describe)
		assert.Contains(t, plan.String(), "g1 (g1), members: 5002")
		require.NoError(t, failure(client.ApplyGroupEdits(t.Context(), plan)))
		assert.Equal(t, 5002, len(membersOf(fake, "g1")))
	})
}

func TestAGroupPlanRefusesWhatAnEditRefuses(t *testing.T) {
	const scope, lists = `"access_scope":{"access_level":3}`, `"associated_readers":["r"],"associated_invited_sso_users":[],`
	edits := []document360.GroupEdit{describe, retitle("R&D"), retitle(" "), retitle("Ren\uFFFDe"), setGroupScope(nil), setGroupScope(&api.AccessScope{}),
		setGroupScope(document360.VersionAccess()), setGroupScope(document360.VersionAccess("v1 ")), setGroupScope(document360.NoAccess())}
	verdicts := map[bool]int{}
	for _, fields := range []string{
		`"title":"T",` + lists + scope, lists + scope, `"title":"T",` + scope, `"title":"T","associated_readers":null,` + scope,
		`"title":"T","associated_readers":["r",""],` + scope, `"title":"T",` + lists + `"access_scope":null`,
		`"title":"T",` + lists + `"access_scope":{"access_level":3,"denied":["c"]}`,
	} {
		for i, edit := range edits {
			entry := `{"reader_group_id":"g",` + fields + `}`
			fake := document360test.New()
			fake.SetFaults(func(r *http.Request) document360test.Fault {
				if strings.HasSuffix(r.URL.Path, "/groups") {
					return document360test.Fault{Status: 200, Body: result("[" + entry + "]")}
				}
				return document360test.Fault{Status: 200, Body: result(entry)}
			})
			want := errors.Unwrap(fake.Client().EditReaderGroup(t.Context(), "g", edit))
			plan := planGroups(t, fake.Client(), edit)
			assert.Equal(t, want != nil, len(plan.Refused()) == 1, "%s, edit %d", fields, i)
			assert.Equal(t, want, errors.Unwrap(failure(fake.Client().ApplyGroupEdits(t.Context(), plan))), "%s, edit %d", fields, i)
			verdicts[want == nil]++
		}
	}
	assert.Greater(t, min(verdicts[true], verdicts[false]), 5)
}

func TestAGroupPlanRefusesAChangeOfMembers(t *testing.T) {
	withCrowd(t, "", 2, func(t *testing.T, _ *document360test.Fake, client *document360.Client) {
		for _, tc := range []struct {
			field  string
			change func(*api.UpdateReaderGroupRequest)
		}{
			{"associated_readers", func(g *api.UpdateReaderGroupRequest) { g.AssociatedReaders = append(g.AssociatedReaders, "new") }},
			{"associated_readers", func(g *api.UpdateReaderGroupRequest) { g.AssociatedReaders = nil }},
			{"associated_invited_sso_users", func(g *api.UpdateReaderGroupRequest) { g.AssociatedInvitedSSOUsers = []string{"new"} }},
		} {
			plan := planGroups(t, client, func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
				tc.change(next)
				return nil
			})
			assert.Zero(t, plan.Len())
			assert.Equal(t, []string{tc.field}, badFields(t, plan.Refused()[0].Err))
			assert.ErrorContains(t, plan.Refused()[0].Err, "PlanEdits")
		}
	})
}

func TestApplyGroupEditsRestsOnAFreshRead(t *testing.T) {
	withCrowd(t, "and keeps its members", 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		plan := planGroups(t, client, describe)
		revoke(fake, "r0")
		fake.SeedGroups(group("g1", "joined"))
		applied, errs := collect(client.ApplyGroupEdits(t.Context(), plan))
		require.Empty(t, errs)
		assert.Equal(t, []string{"r1", "joined"}, membersOf(fake, "g1"))
		assert.Equal(t, []string{"r1", "joined"}, applied[0].After.AssociatedReaders)
		assert.True(t, applied[0].Applied)
		assert.Equal(t, []string{"r0", "r1"}, plan.Changes()[0].After.AssociatedReaders, "the plan stays as it was")
	})

	for name, meddle := range map[string]func(*testing.T, *document360test.Fake){
		"the title": func(t *testing.T, fake *document360test.Fake) {
			require.NoError(t, fake.Client().EditReaderGroup(t.Context(), "g1", retitle("Other")))
		},
		"the description": func(t *testing.T, fake *document360test.Fake) {
			require.NoError(t, fake.Client().EditReaderGroup(t.Context(), "g1", describe))
		},
		"the scope": func(t *testing.T, fake *document360test.Fake) {
			require.NoError(t, fake.Client().EditReaderGroup(t.Context(), "g1", setGroupScope(document360.NoAccess())))
		},
		"an unknown part of the scope": func(_ *testing.T, fake *document360test.Fake) {
			fake.FailNext(document360test.Fault{Status: 200, Body: result(`{"title":"g1","associated_readers":[],"access_scope":{"access_level":3,"denied":["c"]}}`)})
		},
		"its existence": func(t *testing.T, fake *document360test.Fake) {
			require.NoError(t, second(fake.Client().DeleteReaderGroup(t.Context(), "g1")))
		},
	} {
		withCrowd(t, "that shows a change to "+name, 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			plan := planGroups(t, client, setGroupScope(document360.VersionAccess("v1")))
			meddle(t, fake)
			writes := fake.Stats().Writes
			applied, errs := collect(client.ApplyGroupEdits(t.Context(), plan))
			require.Len(t, errs, 1)
			assert.ErrorIs(t, errs[0], document360.ErrConflict)
			assert.NotErrorIs(t, errs[0], document360.ErrOutcomeUnknown)
			assert.Equal(t, "g2", applied[0].Before.ReaderGroupID)
			assert.Equal(t, writes+1, fake.Stats().Writes)
		})
	}
}

func TestALostReplyToAPlannedGroupIsNoPlainConflict(t *testing.T) {
	for name, tc := range map[string]struct {
		meanwhile func(*document360test.Fake)
		isProved  bool
	}{
		"nothing else changes": {func(*document360test.Fake) {}, true},
		"a member leaves":      {func(fake *document360test.Fake) { revoke(fake, "r0") }, true},
		"the title changes": {func(fake *document360test.Fake) {
			fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g1", Title: "Other", AccessScope: document360.NoAccess()})
		}, false},
	} {
		withCrowd(t, name, 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			plan := planGroups(t, client, describe)
			onFirstWrite(fake, document360test.Fault{Delay: time.Hour}, func() {})
			time.AfterFunc(5*time.Second, func() { tc.meanwhile(fake) })
			for change, err := range client.ApplyGroupEdits(t.Context(), plan) {
				assert.Equal(t, tc.isProved, change.Applied)
				assert.Equal(t, tc.isProved, err == nil)
				assert.Equal(t, !tc.isProved, errors.Is(err, document360.ErrOutcomeUnknown))
				break
			}
			assert.Equal(t, 1, fake.Stats().Writes)
		})
	}
}

func TestApplyGroupEditsYieldsRefusalsLastAndStopsAsApplyDoes(t *testing.T) {
	for want, fault := range map[string]document360test.Fault{"g1 ok, g2 ok, g0 failed": {}, "g1 failed, g2 ok, g0 failed": {Status: 400}, "g1 failed": {Status: 401}} {
		bubble(t, want, func(t *testing.T, fake *document360test.Fake) {
			fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g0", Title: "Opaque"}, group("g1"), group("g2"))
			client := fake.Client()
			plan := planGroups(t, client, describe)
			onFirstWrite(fake, fault, func() {})
			var got []string
			for change, err := range client.ApplyGroupEdits(t.Context(), plan) {
				got = append(got, change.Before.ReaderGroupID+map[bool]string{true: " ok", false: " failed"}[err == nil])
				assert.NoError(t, client.RemoveGroupMembers(t.Context(), "g1", people(1)...), "the body may call the client")
			}
			assert.Equal(t, want, strings.Join(got, ", "))

			cancelled, cancel := context.WithCancel(t.Context())
			cancel()
			_, errs := collect(client.ApplyGroupEdits(cancelled, plan))
			require.Len(t, errs, 1)
			assert.ErrorIs(t, errs[0], context.Canceled)
		})
	}
}
