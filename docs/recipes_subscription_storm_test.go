package docs

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/document360/document360/document360test"
)

const (
	stormCustomers = 500
	alwaysFails    = "fails@example.com"
)

// A customer has plans[0] at first, and changes to plans[i+1] at changeTimes[i].
// A plan is the ID of its group, or "" for none. The address also serves as billing's ID.
type customer struct {
	email       string
	plans       []string
	changeTimes []time.Time
}

// newCustomer changes plan three times within 30 seconds, at some time in the next 20 minutes.
func newCustomer(random *rand.Rand, email, firstPlan string) *customer {
	c := &customer{email: email, plans: []string{firstPlan}}
	start := time.Now().Add(upTo(random, 20*time.Minute))
	for i := range 3 {
		others := slices.DeleteFunc(slices.Clone(tiersByRank), func(plan string) bool { return plan == c.plans[i] })
		c.plans = append(c.plans, others[random.IntN(len(others))])
		c.changeTimes = append(c.changeTimes, start.Add(upTo(random, 30*time.Second)))
	}
	slices.SortFunc(c.changeTimes, time.Time.Compare)
	return c
}

func upTo(random *rand.Rand, limit time.Duration) time.Duration {
	return time.Duration(random.Int64N(int64(limit)))
}

func (c *customer) planNow() string {
	plan := c.plans[0]
	for i, at := range c.changeTimes {
		if !at.After(time.Now()) {
			plan = c.plans[i+1]
		}
	}
	return plan
}

// storm takes the steps of subscriptions.md, unless one of its mistakes is set.
type storm struct {
	mistakes
	setsTheEventsTier bool
}

type stormResult struct {
	wrong, doubled int      // customers in the wrong group, and with two readers
	stillQueued    []string // addresses
	lateAdds       int
	requests       document360test.Stats
}

func (s storm) run(t *testing.T) (result stormResult) {
	synctest.Test(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 0))
		fake := newStormFake(t, &result.lateAdds)
		app := newApplication(s.mistakes)
		customers := seedCustomers(fake, app, random)
		app.record(alwaysFails, alwaysFails, "pro")
		for _, c := range customers {
			s.sendEvents(app, c, random)
		}

		app.work(t.Context(), tiersOf(fake), time.Hour)
		result.wrong, result.doubled = countMistakes(fake, customers)
		result.stillQueued = app.queuedAddresses()
		result.requests = fake.Stats()
	})
	return result
}

// sendEvents has each of a customer's changes arrive up to 10 seconds late, once or twice.
func (s storm) sendEvents(app *application, c *customer, random *rand.Rand) {
	for i, changeTime := range c.changeTimes {
		for range 1 + random.IntN(2) {
			arrival := changeTime.Add(upTo(random, 10*time.Second))
			time.AfterFunc(time.Until(arrival), func() {
				plan := c.planNow()
				if s.setsTheEventsTier {
					plan = c.plans[i+1]
				}
				app.record(c.email, c.email, plan)
			})
		}
	}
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
		mayLandLate := r.Method == http.MethodPost && !runsNow
		if mayLandLate && random.IntN(5) > 0 {
			landLater(t, fake, r, upTo(random, 50*time.Second))
			*lateAdds++
		}
		return document360test.Fault{Status: 503, AfterRun: runsNow}
	})
	return fake
}

// seedCustomers gives half of the customers a reader and a plan. The others are new.
func seedCustomers(fake *document360test.Fake, app *application, random *rand.Rand) []*customer {
	var customers []*customer
	for i := range stormCustomers {
		email := fmt.Sprintf("c%d@example.com", i)
		firstPlan := ""
		if i%2 == 0 {
			firstPlan = "team"
			fake.SeedReaders(subscriber(email, firstPlan))
		}
		app.fill(email, email, firstPlan)
		customers = append(customers, newCustomer(random, email, firstPlan))
	}
	return customers
}

func countMistakes(fake *document360test.Fake, customers []*customer) (wrong, doubled int) {
	accounts, groups := map[string]int{}, map[string][]string{}
	for _, r := range fake.Readers() {
		accounts[r.Email]++
		groups[r.Email] = append(groups[r.Email], r.AssociatedReaderGroups...)
	}
	for _, c := range customers {
		var want []string
		if plan := c.planNow(); plan != "" {
			want = []string{plan}
		}
		if !slices.Equal(want, slices.Compact(groups[c.email])) {
			wrong++
		}
		if accounts[c.email] > 1 {
			doubled++
		}
	}
	return wrong, doubled
}

// subscriptions.md gives these figures.
func TestAStormOfEventsEndsInTheRightGroups(t *testing.T) {
	result := storm{}.run(t)
	t.Logf("%d are in the wrong group, and %d have two readers, after %d late adds and %+v", result.wrong, result.doubled, result.lateAdds, result.requests)
	assert.Zero(t, result.wrong)
	assert.Zero(t, result.doubled)
	assert.Equal(t, []string{alwaysFails}, result.stillQueued)
	assert.Positive(t, result.lateAdds)
}

func TestAStormNeedsBillingsLatestState(t *testing.T) {
	assert.Positive(t, storm{setsTheEventsTier: true}.run(t).wrong)
}

func TestAStormNeedsAChangeDuringAJobToQueueItAgain(t *testing.T) {
	assert.Positive(t, storm{mistakes: mistakes{removesAJobOnSuccessAlone: true}}.run(t).wrong)
}
