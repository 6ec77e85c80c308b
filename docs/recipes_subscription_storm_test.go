package docs

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

const stormCustomers = 500

// A customer has plans[0] at first, and changes to plans[i+1] at changeTimes[i].
// A plan is the ID of its group, or "" for none.
type customer struct {
	email       string
	plans       []string
	changeTimes []time.Time
	lock        chan struct{} // A mutex would stop the virtual clock.
}

func newCustomer(random *rand.Rand, email, firstPlan string) *customer {
	c := &customer{email: email, plans: []string{firstPlan}, lock: make(chan struct{}, 1)}
	for i := range 3 {
		others := slices.DeleteFunc([]string{"", "basic", "pro", "team"}, func(plan string) bool { return plan == c.plans[i] })
		c.plans = append(c.plans, others[random.IntN(len(others))])
		c.changeTimes = append(c.changeTimes, time.Now().Add(upTo(random, 2*time.Second)))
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

// event is one delivery of a change of plan.
type event struct {
	*customer
	from, to     string
	billingDelay time.Duration // how old billing's answer is when it arrives
}

type handler func(context.Context, tiers, event) error

// lockAskAndSet is the guide's three steps.
func lockAskAndSet(ctx context.Context, process tiers, e event) error {
	e.lock <- struct{}{}
	defer func() { <-e.lock }()
	return askAndSet(ctx, process, e)
}

func askAndSet(ctx context.Context, process tiers, e event) error {
	groupID := e.planNow()
	time.Sleep(e.billingDelay)
	return process.set(ctx, e.email, groupID)
}

// doWhatTheEventSays signs up, moves or offboards, as the guide's other recipes do.
func doWhatTheEventSays(ctx context.Context, process tiers, e event) error {
	if e.from == "" {
		newReader := api.AddReaderRequest{EmailID: e.email, InvitedBy: process.adminID, AssociatedReaderGroups: []string{e.to}, AccessScope: document360.NoAccess()}
		_, _, err := process.client.EnsureReader(ctx, newReader, func(_ api.Reader, next *api.UpdateReaderRequest) error {
			next.AssociatedReaderGroups = append(next.AssociatedReaderGroups, e.to)
			return nil
		})
		return err
	}
	if e.to == "" {
		return offboardAndKeepTheAccount(ctx, process.client, e.email)
	}
	_, err := process.client.EditReader(ctx, e.email, func(_ api.Reader, next *api.UpdateReaderRequest) error {
		if i := slices.Index(next.AssociatedReaderGroups, e.from); i >= 0 {
			next.AssociatedReaderGroups[i] = e.to
		}
		return nil
	})
	return err
}

// deliver sends an event again after an error, up to 20 times. It gives up on an ambiguous address.
func deliver(ctx context.Context, handle handler, process tiers, e event) {
	for range 20 {
		err := handle(ctx, process, e)
		if err == nil || errors.Is(err, document360.ErrAmbiguous) {
			return
		}
		time.Sleep(5 * time.Second)
	}
}

// storm has each customer change plan three times within two seconds. Half of them are new.
// Each event arrives up to 800 ms late, once or twice.
type storm struct {
	clients      int
	slowShare    float64 // of billing's answers, which then take 2 s
	failureShare float64 // of the requests, which get a 503 before or after they run
}

// run returns how many customers end in the wrong group, and how many have two readers.
func (s storm) run(t *testing.T, handle handler) (wrong, doubled int) {
	synctest.Test(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 0))
		fake := s.newFake()
		var processes []tiers
		for range s.clients {
			processes = append(processes, tiersOf(fake))
		}
		customers := seedCustomers(fake, random)

		var deliveries sync.WaitGroup
		for _, c := range customers {
			for i, changeTime := range c.changeTimes {
				for range 1 + random.IntN(2) {
					e := event{customer: c, from: c.plans[i], to: c.plans[i+1], billingDelay: s.billingDelay(random)}
					arrival := changeTime.Add(upTo(random, 800*time.Millisecond))
					process := processes[random.IntN(len(processes))]
					deliveries.Go(func() {
						time.Sleep(time.Until(arrival))
						deliver(t.Context(), handle, process, e)
					})
				}
			}
		}
		deliveries.Wait()
		wrong, doubled = countMistakes(fake, customers)
	})
	return wrong, doubled
}

func (s storm) newFake() *document360test.Fake {
	random := rand.New(rand.NewPCG(1, 1))
	fake := document360test.New()
	fake.SetLatency(100 * time.Millisecond)
	fake.SetFaults(func(*http.Request) document360test.Fault {
		if random.Float64() < s.failureShare {
			return document360test.Fault{Status: 503, AfterRun: random.IntN(2) == 0}
		}
		return document360test.Fault{}
	})
	return fake
}

func (s storm) billingDelay(random *rand.Rand) time.Duration {
	if random.Float64() < s.slowShare {
		return 2 * time.Second
	}
	return 50 * time.Millisecond
}

func seedCustomers(fake *document360test.Fake, random *rand.Rand) []*customer {
	var customers []*customer
	for i := range stormCustomers {
		email := fmt.Sprintf("c%d@example.com", i)
		firstPlan := ""
		if i%2 == 0 {
			firstPlan = "team"
			fake.SeedReaders(api.Reader{Email: email, AssociatedReaderGroups: []string{firstPlan}, AccessScope: document360.NoAccess()})
		}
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

var storms = map[string]storm{
	"one client":                      {clients: 1},
	"slow":                            {clients: 1, slowShare: 0.2},
	"slow, with two clients and 503s": {clients: 2, slowShare: 0.2, failureShare: 0.1},
}

// The guide gives these figures.
func TestAStormOfEventsEndsInTheRightGroups(t *testing.T) {
	for name, s := range storms {
		t.Run(name, func(t *testing.T) {
			wrong, doubled := s.run(t, lockAskAndSet)
			assert.Zero(t, wrong)
			assert.Zero(t, doubled)

			wrong, doubled = s.run(t, doWhatTheEventSays)
			t.Logf("the control left %d in the wrong group, and %d with two readers", wrong, doubled)
			assert.Greater(t, wrong, stormCustomers/5)
		})
	}
}

func TestAStormNeedsTheLock(t *testing.T) {
	wrong, doubled := storms["slow, with two clients and 503s"].run(t, askAndSet)
	t.Logf("%d are in the wrong group, and %d have two readers", wrong, doubled)
	assert.Positive(t, wrong)
	assert.Positive(t, doubled)
}
