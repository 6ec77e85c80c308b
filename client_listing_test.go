package document360_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"reflect"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// pagedScript is script with a reply for each page, however often that is fetched.
func pagedScript(replies ...string) *document360.Client {
	fake := document360test.New()
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		page, _ := strconv.Atoi(r.URL.Query().Get("offSet"))
		status, body := splitReply(replies[min(page, len(replies))-1])
		return document360test.Fault{Status: status, Body: body}
	})
	return fake.Client(document360.WithMaxRetries(0))
}

func TestHowAListingEnds(t *testing.T) {
	const one, two = `{"reader_id":"a"}`, `{"reader_id":"b"}`
	short, empty, full := result("["+one+"]"), result("[]"), result(toJSON(t, people(5000)))
	for name, tc := range map[string]struct {
		replies []string
		readers int
		fails   bool
	}{
		"no readers":            {[]string{empty}, 0, false},
		"data":                  {[]string{`{"success":true,"data":[` + one + `]}`, empty}, 1, false},
		"data beside null":      {[]string{`{"success":true,"result":null,"data":[` + one + `]}`, empty}, 1, false},
		"bare array":            {[]string{"\uFEFF [" + one + "]", "[]"}, 1, false},
		"bare reader":           {[]string{one}, 1, false},
		"capped pages":          {[]string{short, result("[" + two + "]"), empty}, 2, false},
		"overlapping pages":     {[]string{short, result("[" + one + "," + two + "]"), empty}, 2, false},
		"short, then 400":       {[]string{short, "400 "}, 1, false},
		"short, then 404":       {[]string{short, "404 "}, 1, false},
		"short, then null":      {[]string{short, result("null")}, 1, false},
		"short, then repeated":  {[]string{short}, 1, false},
		"full, then empty":      {[]string{full, empty}, 5000, false},
		"short, then JSON 404":  {[]string{short, `404 {"message":"none"}`}, 1, false},
		"short, then HTML 404":  {[]string{short, "404 <html>"}, 1, true},
		"short, then HTML 400":  {[]string{short, "400 <html>"}, 1, true},
		"short, then text 400":  {[]string{short, "400 Blocked"}, 1, true},
		"short, then errors":    {[]string{short, `{"success":true,"result":null,"errors":[{}]}`}, 1, true},
		"empty errors":          {[]string{`{"success":true,"result":[],"errors":[ ]}`}, 0, false},
		"errors as text":        {[]string{`{"success":true,"result":[],"errors":"down"}`}, 0, true},
		"bare reader, errors":   {[]string{`{"reader_id":"a","errors":[{}]}`}, 0, true},
		"no IDs":                {[]string{result(`[{"email":"a@example.com"},{"reader_id":" "},null]`)}, 0, true},
		"short, then 500":       {[]string{short, "500 "}, 1, true},
		"short, then 401":       {[]string{short, "401 "}, 1, true},
		"short, then no result": {[]string{short, done}, 1, true},
		"full, then 400":        {[]string{full, "400 "}, 5000, true},
		"full, then repeated":   {[]string{full}, 5000, true},
		"404 at once":           {[]string{"404 "}, 0, true},
		"null at once":          {[]string{result("null")}, 0, true},
		"success false":         {[]string{`{"success":false,"result":[]}`}, 0, true},
		"no success":            {[]string{`{"result":[]}`}, 0, true},
		"another key":           {[]string{`{"success":true,"items":[` + one + `]}`}, 0, true},
		"object result":         {[]string{result("{}")}, 0, true},
		"other objects":         {[]string{`[{"message":"hello"}]`}, 0, true},
		"empty object":          {[]string{"{}"}, 0, true},
		"no body":               {[]string{""}, 0, true},
		"cut array":             {[]string{"[" + one + ","}, 0, true},
		"unreadable time":       {[]string{`[{"reader_id":"a","last_login_at":"yesterday"}]`}, 0, true},
	} {
		t.Run(name, func(t *testing.T) {
			client := pagedScript(tc.replies...)
			readers, errs := collect(client.ListReaders(t.Context(), nil))
			assert.Len(t, readers, tc.readers)
			assert.Equal(t, tc.fails, len(errs) == 1, "%v", errs)
		})
	}
}

func TestAnEndlessListingFails(t *testing.T) {
	fake := document360test.New()
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		return document360test.Fault{Status: 200, Body: `{"reader_id":"` + r.URL.RawQuery + `"}`}
	})
	_, errs := collect(fake.Client().ListReaders(t.Context(), nil))
	assert.ErrorContains(t, errors.Join(errs...), "has not ended after 10000 pages")
}

func TestOddReadersAreListed(t *testing.T) {
	client, _ := script(t, `[
		{"reader_id":"a","first_name":null,"email":"","associated_reader_groups":null,"access_scope":null,"last_login_at":null,"new":1},
		{"reader_id":"b","email":"not an address","access_scope":{"access_level":9},"last_login_at":"2025-02-03T09:15:00.1234567"},
		{"reader_id":"c","access_scope":{"access_level":null},"last_login_at":"2025-02-03T09:15:00Z","is_invite_sso_user":null},
		{"reader_id":"d","access_scope":{"access_level":"Project"},"last_login_at":""},
		{"reader_id":null,"access_scope":{}}, {"reader_id":null,"access_scope":{"access_level":0}}]`, "[]")
	readers, errs := collect(client.ListReaders(t.Context(), nil))
	require.Empty(t, errs)
	at := time.Date(2025, 2, 3, 9, 15, 0, 0, time.UTC)
	assert.Equal(t, []api.Reader{
		{ReaderID: "a", AssociatedReaderGroups: []string{}},
		{ReaderID: "b", Email: "not an address", AccessScope: &api.AccessScope{AccessLevel: 9}, LastLoginAt: at.Add(123456700)},
		{ReaderID: "c", LastLoginAt: at}, {ReaderID: "d"}, {}, {AccessScope: document360.NoAccess()},
	}, readers)
}

func TestListingsFetchNoMoreThanIsAskedFor(t *testing.T) {
	fake := document360test.New()
	fake.SeedReaders(api.Reader{Email: "A+b&c@example.com", AssociatedReaderGroups: []string{}}, api.Reader{Email: "a b@example.com"})
	fake.SeedGroups(make([]api.ReaderGroup, 12)...)
	client := fake.Client()
	readers, groups := client.ListReaders(t.Context(), &document360.ListReadersOptions{SearchEmail: "a+B&"}), client.ListReaderGroups(t.Context(), nil)
	assert.Zero(t, fake.Stats().Reads)
	for _, err := range readers {
		require.NoError(t, err)
		break
	}
	for _, err := range groups {
		require.NoError(t, err)
		break
	}
	assert.Equal(t, 2, fake.Stats().Reads)

	found, _ := collect(readers)
	assert.Equal(t, fake.Readers()[:1], found)
	all, _ := collect(groups)
	assert.Len(t, all, 12)
	assert.Equal(t, 2+2+4, fake.Stats().Reads)
}

func TestGroupsComeWithAllTheirMembers(t *testing.T) {
	fake := document360test.New()
	readers := people(5002)
	readers[7].IsInviteSSOUser = true
	fake.SeedReaders(readers...)
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g1", Title: "T", AccessScope: document360.ProjectAccess()})
	want, _ := fake.Group("g1")
	require.Len(t, want.AssociatedReaders, 5001)

	got, err := fake.Client().GetReaderGroup(t.Context(), "g1")
	require.NoError(t, err)
	assert.Equal(t, want, got)
	listed, _ := collect(fake.Client().ListReaderGroups(t.Context(), nil))
	assert.Equal(t, []api.ReaderGroup{want}, listed)
	listed, _ = collect(fake.Client().ListReaderGroups(t.Context(), &document360.ListReaderGroupsOptions{ExcludeReaders: true}))
	assert.Empty(t, listed[0].AssociatedReaders)

	page := func(readers []string) string {
		return result(toJSON(t, api.ReaderGroup{Title: "T", AssociatedReaders: readers, AssociatedInvitedSSOUsers: []string{"i"}}))
	}
	full := page(want.AssociatedReaders[:5000])
	client := pagedScript(full, page(nil))
	got, err = client.GetReaderGroup(t.Context(), "g1")
	require.NoError(t, err, "invitations may be repeated on every page")
	assert.Len(t, got.AssociatedReaders, 5000)
	assert.Equal(t, []string{"i"}, got.AssociatedInvitedSSOUsers)

	for _, replies := range [][]string{{full}, {full, "400 "}, {full, `404 {"success":false}`}, {full, result("{}")}, {result("null")}, {result("{}")}, {done}} {
		client := pagedScript(replies...)
		got, err := client.GetReaderGroup(t.Context(), "g1")
		assert.Error(t, err)
		assert.NotErrorIs(t, err, document360.ErrNotFound)
		assert.Zero(t, got, "part of a group could be written back")
	}
}

func TestAListingSurvivesDeletes(t *testing.T) {
	t.Run("of every 40th reader", func(t *testing.T) {
		fake := document360test.New()
		fake.SeedReaders(people(12000)...)
		client := fake.Client()
		var got []api.Reader
		for r, err := range client.ListReaders(t.Context(), nil) {
			require.NoError(t, err)
			if got = append(got, r); len(got)%40 == 0 {
				require.NoError(t, second(client.DeleteReader(t.Context(), r.ReaderID)))
			}
		}
		assert.True(t, reflect.DeepEqual(people(12000), got), "%d readers", len(got))
		assert.Equal(t, 4+3, fake.Stats().Reads)
	})

	// Groups come five to a page, so a small list has every case.
	for seed := range uint64(200) {
		bubble(t, fmt.Sprint("of groups, seed ", seed), func(t *testing.T, fake *document360test.Fake) {
			random := rand.New(rand.NewPCG(seed, 1))
			n := random.IntN(40)
			for i := range n {
				fake.SeedGroups(group(fmt.Sprint("g", i)))
			}
			fake.SetLatency(100 * time.Millisecond)
			client := fake.Client()
			var wg sync.WaitGroup
			for _, i := range random.Perm(n)[:random.IntN(n/2+1)] {
				delay := time.Duration(random.IntN(3000)) * time.Millisecond
				wg.Go(func() {
					time.Sleep(delay)
					_, _ = client.DeleteReaderGroup(t.Context(), fmt.Sprint("g", i))
				})
			}
			yielded, share := map[string]int{}, random.IntN(5)
			for g, err := range client.ListReaderGroups(t.Context(), nil) {
				require.NoError(t, err)
				if yielded[g.ReaderGroupID]++; random.IntN(4) < share {
					_, _ = client.DeleteReaderGroup(t.Context(), g.ReaderGroupID)
				}
			}
			wg.Wait()
			for i := range n {
				id := fmt.Sprint("g", i)
				_, remains := fake.Group(id)
				assert.True(t, yielded[id] == 1 || yielded[id] == 0 && !remains, "%s came %d times", id, yielded[id])
			}
			assert.LessOrEqual(t, fake.Stats().Reads, 3*(n/5+2))
		})
	}

	withCrowd(t, "of a group's members", 5001, func(t *testing.T, _ *document360test.Fake, client *document360.Client) {
		require.NoError(t, second(client.GetReaderGroup(t.Context(), "g2")))
		time.AfterFunc(50*time.Millisecond, func() { _, _ = client.DeleteReader(t.Context(), "r0") })
		g, err := client.GetReaderGroup(t.Context(), "g1")
		require.NoError(t, err)
		assert.Contains(t, g.AssociatedReaders, "r5000")
	})
	withCrowd(t, "at no cost for a group that fits one page", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		require.NoError(t, second(client.FindReader(t.Context(), "r0")))
		time.AfterFunc(50*time.Millisecond, func() { _, _ = client.DeleteReader(t.Context(), "r0") })
		require.NoError(t, second(client.GetReaderGroup(t.Context(), "g1")))
		assert.Equal(t, document360test.Stats{Reads: 1 + 2, Writes: 1}, fake.Stats())
	})
	withCrowd(t, "of a large group that is yet to come", 5000, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SeedGroups(group("g3", membersOf(fake, "g1")...), group("g4"))
		var ids []string
		for g, err := range client.ListReaderGroups(t.Context(), nil) {
			require.NoError(t, err)
			ids = append(ids, g.ReaderGroupID)
			_, _ = client.DeleteReaderGroup(t.Context(), "g3")
		}
		assert.Equal(t, []string{"g1", "g2", "g4"}, ids)
	})
}
