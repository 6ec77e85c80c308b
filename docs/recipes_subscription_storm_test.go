package docs

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

const alwaysFails = "fails@example.com"

// records takes the steps of subscriptions.md.
type records struct {
	mu       sync.Mutex
	tiers    map[string]string // the ID of each address's group, or "" for none
	queue    []string
	failedAt map[string]time.Time
}

func (r *records) change(email, groupID string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.tiers[email] = groupID
	r.enqueue(email)
}

func (r *records) enqueue(email string) {
	if !slices.Contains(r.queue, email) {
		r.queue = append(r.queue, email)
	}
}

func (r *records) nextJob() (email, groupID string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	i := slices.IndexFunc(r.queue, func(email string) bool { return time.Since(r.failedAt[email]) >= time.Minute })
	if i < 0 {
		return "", ""
	}
	email = r.queue[i]
	r.queue = slices.Delete(r.queue, i, i+1)
	return email, r.tiers[email]
}

func (r *records) work(ctx context.Context, plans tiers, length time.Duration) {
	for start := time.Now(); time.Since(start) < length; {
		email, groupID := r.nextJob()
		if email == "" {
			time.Sleep(time.Second)
			continue
		}
		if err := plans.set(ctx, email, groupID); err != nil {
			r.mu.Lock()
			r.failedAt[email] = time.Now()
			r.enqueue(email)
			r.mu.Unlock()
		}
	}
}

func upTo(random *rand.Rand, limit time.Duration) time.Duration {
	return time.Duration(random.Int64N(int64(limit)))
}

// newStormFake answers a tenth of the requests with a 503, before or after they run. An add
// that gets one before it runs lands up to 50 seconds later, four times in five.
func newStormFake(t *testing.T, lateAdds *int) *document360test.Fake {
	random := rand.New(rand.NewPCG(1, 1))
	fake := document360test.New()
	fake.SetQuota(document360test.Quota{PerMinute: 100})
	fake.SetLatency(100 * time.Millisecond)
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		fails := r.URL.Query().Get("searchEmail") == alwaysFails || random.IntN(10) == 0
		if !fails {
			return document360test.Fault{}
		}
		runsNow := random.IntN(2) == 0
		if r.Method == http.MethodPost && !runsNow && random.IntN(5) > 0 {
			var add api.AddReaderRequest
			assert.NoError(t, json.NewDecoder(r.Body).Decode(&add))
			time.AfterFunc(upTo(random, 50*time.Second), func() {
				fake.SeedReaders(api.Reader{Email: add.EmailID, AssociatedReaderGroups: add.AssociatedReaderGroups, AccessScope: add.AccessScope})
			})
			*lateAdds++
		}
		return document360test.Fault{Status: 503, AfterRun: runsNow}
	})
	return fake
}

// subscriptions.md gives these figures. Half of the customers are new. Each changes tier
// three times within 30 seconds, at some time in the first 20 minutes.
func TestAStormOfEventsEndsInTheRightGroups(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 0))
		lateAdds := 0
		fake := newStormFake(t, &lateAdds)
		app := &records{tiers: map[string]string{}, failedAt: map[string]time.Time{}}
		app.change(alwaysFails, "pro")
		for i := range 500 {
			email := fmt.Sprintf("c%d@example.com", i)
			if i%2 == 0 {
				fake.SeedReaders(api.Reader{Email: email, AssociatedReaderGroups: []string{"team"}, AccessScope: document360.NoAccess()})
			}
			start := upTo(random, 20*time.Minute)
			for range 3 {
				groupID := []string{"", "basic", "pro", "team"}[random.IntN(4)]
				time.AfterFunc(start+upTo(random, 30*time.Second), func() { app.change(email, groupID) })
			}
		}
		app.work(t.Context(), tiersOf(fake), time.Hour)

		groupsOf := map[string][]string{}
		for _, reader := range fake.Readers() {
			assert.NotContains(t, groupsOf, reader.Email, "a second reader")
			groupsOf[reader.Email] = reader.AssociatedReaderGroups
		}
		delete(app.tiers, alwaysFails)
		for email, groupID := range app.tiers {
			assert.Equal(t, groupID, strings.Join(groupsOf[email], " "), email)
		}
		assert.Equal(t, []string{alwaysFails}, app.queue)
		assert.Positive(t, lateAdds)
		t.Logf("%d customers, %d late adds, %+v", len(app.tiers), lateAdds, fake.Stats())
	})
}
