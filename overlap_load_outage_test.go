package document360_test

import (
	"context"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// outage is ten minutes in which calls keep coming, and no request is answered.
type outage struct {
	name     string
	gap      time.Duration // between two calls
	deadline time.Duration
}

var (
	busyOutage = outage{"a busy outage", 503 * time.Millisecond, 10 * time.Second}
	// Each of its calls has run out of retries before the next one comes.
	quietOutage = outage{"a quiet outage", 150 * time.Second, 5 * time.Minute}
	// Its callers give up before even a healthy service could answer.
	earlyQuitters = outage{"callers who gave up early", time.Second, 50 * time.Millisecond}
)

func (o outage) run(t *testing.T, fake *document360test.Fake, client *document360.Client, method loadMethod) {
	fake.SetFaults(func(*http.Request) document360test.Fault { return document360test.Fault{Drop: true, Delay: time.Hour} })
	var wg sync.WaitGroup
	for range 10 * time.Minute / o.gap {
		wg.Go(func() {
			assert.Error(t, method.call(within(t, o.deadline), client, api.Reader{ReaderID: "other", Email: "other@example.com"}))
		})
		time.Sleep(o.gap)
	}
	wg.Wait()
	fake.SetFaults(nil)
}

func TestABurstLosesNoCallAfterUnansweredRequests(t *testing.T) {
	for _, method := range everyMethod {
		for _, outage := range []outage{busyOutage, quietOutage, earlyQuitters} {
			withCrowd(t, method.name+" after "+outage.name, 20, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
				findOften(t, client, lessons)
				outage.run(t, fake, client, method)
				assert.Equal(t, 20, burstOf(within(t, 10*time.Second), client, method, 20))
			})
		}
	}
}

func TestRequestsThatWereSentInGoodTimeTeachNothingByExpiring(t *testing.T) {
	for _, method := range loadMethodsInTurn {
		withCrowd(t, method.name, 20, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			quietOutage.run(t, fake, client, method)
			slowFirstReply.start(fake, 5500*time.Millisecond)
			assert.Equal(t, 20, burstOf(within(t, 10*time.Second), client, method, 20))
		})
	}
}

func TestOneLateRequestThatHangsCostsNoLaterBurst(t *testing.T) {
	withCrowd(t, "", 20, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		editOften(t, client)
		fake.FailNext(document360test.Fault{Header: quotaSpentFor(40)}, document360test.Fault{Delay: time.Hour})
		findOften(t, client, 1)
		assert.ErrorIs(t, second(client.UpdateReader(within(t, time.Minute), "r0", validUpdate())), context.DeadlineExceeded)

		fake.FailNext(document360test.Fault{Header: quotaSpentFor(7)})
		findOften(t, client, 1)
		assert.Equal(t, 20, burstOf(within(t, 10*time.Second), client, methodNamed(t, "EditReader"), 20))
	})
}
