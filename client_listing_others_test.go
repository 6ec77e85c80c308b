package document360_test

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// deletingBeforePage2 returns a client before whose first request for page 2 another client deletes r0.
func deletingBeforePage2(t *testing.T, fake *document360test.Fake) *document360.Client {
	deleted := false
	return fake.Client(through(func(r *http.Request) (*http.Response, error) {
		if r.URL.Query().Get("offSet") == "2" && !deleted {
			deleted = true
			require.NoError(t, second(fake.Client().DeleteReader(t.Context(), "r0")))
		}
		return fake.HTTPClient().Transport.RoundTrip(r)
	}))
}

func TestAnotherClientsDeleteHidesNoReader(t *testing.T) {
	for _, n := range []int{5001, 5002} {
		withCrowd(t, "from a search by ID", n, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
			assert.NoError(t, second(deletingBeforePage2(t, fake).FindReader(t.Context(), "r5000")))
		})
		withCrowd(t, "from a plan", n, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
			assert.Equal(t, n, planRename(t, deletingBeforePage2(t, fake)).Len())
		})
		withCrowd(t, "from a group's members", n, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
			g, err := deletingBeforePage2(t, fake).GetReaderGroup(t.Context(), "g1")
			require.NoError(t, err)
			assert.True(t, slices.Contains(g.AssociatedReaders, "r5000"))
		})
	}
	withCrowd(t, "at no cost below a full page", 4999, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		require.NoError(t, failure(client.ListReaders(t.Context(), nil)))
		assert.Equal(t, 2, fake.Stats().Reads)
	})
}

func TestAnotherClientsDeleteHidesNoReaderIfPagesAreCapped(t *testing.T) {
	fake, readers := document360test.New(), people(7)
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		page, _ := strconv.Atoi(r.URL.Query().Get("offSet"))
		if page == 3 && len(readers) == 7 {
			readers = readers[1:]
		}
		onPage := readers[min(3*page-3, len(readers)):min(3*page, len(readers))]
		return document360test.Fault{Status: 200, Body: result(toJSON(t, onPage))}
	})
	listed, errs := collect(fake.Client().ListReaders(t.Context(), nil))
	require.Empty(t, errs)
	assert.Equal(t, people(7), listed)
}

func TestAnotherClientsDeleteHidesNoGroupAcrossAWaitForQuota(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		var groups []api.ReaderGroup
		for i := range 500 {
			groups = append(groups, group(fmt.Sprint("g", i)))
		}
		fake.SeedGroups(groups...)
		fake.SetQuota(document360test.Quota{PerMinute: 60})
		time.AfterFunc(30*time.Second, func() {
			fake.SetQuota(document360test.Quota{PerMinute: 60})
			assert.NoError(t, second(fake.Client().DeleteReaderGroup(t.Context(), "g0")))
		})
		listed, errs := collect(fake.Client().ListReaderGroups(t.Context(), nil))
		require.Empty(t, errs)
		assert.Equal(t, 500, len(listed))
		assert.Equal(t, 101+1, fake.Stats().Reads)
	})
}
