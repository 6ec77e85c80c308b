package docs

// Each test here does what subscriptions.md advises, and checks everyone's groups afterwards.

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func subscriber(email string, groupIDs ...string) api.Reader {
	return api.Reader{ReaderID: email, Email: email, AssociatedReaderGroups: groupIDs, AccessScope: document360.NoAccess()}
}

func groupsOfEach(fake *document360test.Fake) []string {
	var lines []string
	for _, r := range fake.Readers() {
		lines = append(lines, fmt.Sprint(r.Email, r.AssociatedReaderGroups))
	}
	return lines
}

// landLater makes the reader that an add asks for, after a delay. The request must get a fault that keeps it from running now.
func landLater(t *testing.T, fake *document360test.Fake, add *http.Request, delay time.Duration) {
	var req api.AddReaderRequest
	assert.NoError(t, json.NewDecoder(add.Body).Decode(&req))
	time.AfterFunc(delay, func() {
		fake.SeedReaders(api.Reader{Email: req.EmailID, AssociatedReaderGroups: req.AssociatedReaderGroups, AccessScope: req.AccessScope})
	})
}

// makeAddsLate answers each add with a 504, and lands it after the delay.
func makeAddsLate(t *testing.T, fake *document360test.Fake, delay time.Duration) {
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		if r.Method != http.MethodPost {
			return document360test.Fault{}
		}
		landLater(t, fake, r, delay)
		return document360test.Fault{Status: http.StatusGatewayTimeout}
	})
}

// addAdaLate fails an add of Ada to Pro, which lands 50 seconds later.
func addAdaLate(t *testing.T, fake *document360test.Fake, plans tiers) {
	makeAddsLate(t, fake, 50*time.Second)
	require.ErrorIs(t, plans.set(t.Context(), ada, "pro"), document360.ErrOutcomeUnknown)
	fake.SetFaults(nil)
}

func TestANewWorkerMustWaitForTheLastOnesAdd(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake := document360test.New()
		addAdaLate(t, fake, tiersOf(fake))
		app := newApplication(mistakes{})
		app.record("c1", ada, "pro")
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
		assert.Equal(t, []string{ada + "[pro]"}, groupsOfEach(fake))
	})
	synctest.Test(t, func(t *testing.T) {
		fake := document360test.New()
		addAdaLate(t, fake, tiersOf(fake))
		require.NoError(t, tiersOf(fake).set(t.Context(), ada, "pro"))
		time.Sleep(time.Minute)
		assert.Len(t, fake.Readers(), 2, "without the wait")
	})
}

func TestTheCheckMendsACancellationThatALateAddUndid(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake := document360test.New()
		plans := tiersOf(fake)
		addAdaLate(t, fake, plans)
		require.NoError(t, plans.set(t.Context(), ada, ""))
		time.Sleep(time.Minute)
		require.Equal(t, []string{ada + "[pro]"}, groupsOfEach(fake))

		app := newApplication(mistakes{})
		require.NoError(t, app.queueWhatDiffers(t.Context(), plans))
		app.work(t.Context(), plans, 2*time.Minute)
		assert.Equal(t, []string{ada + "[]"}, groupsOfEach(fake))
	})
}

func TestTheCheckTakesOneListingAndQueuesOnlyWhatDiffers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake := document360test.New()
		fake.SeedReaders(
			subscriber("Right@x", "beta", "pro"), subscriber("guest@x", "beta"), subscriber("wrong@x", "basic"), subscriber("both@x", "pro", "team"),
			subscriber("cancelled@x", "pro", "beta"), subscriber("unknown@x", "team"), subscriber("offboarded@x"),
		)
		app := newApplication(mistakes{})
		for email, tier := range map[string]string{"right@x": "pro", "wrong@x": "pro", "both@x": "pro", "cancelled@x": "", "offboarded@x": "pro", "purged@x": "team", "gone@x": ""} {
			app.fill("customer of "+email, email, tier)
		}
		plans := tiersOf(fake)
		require.NoError(t, app.queueWhatDiffers(t.Context(), plans))
		assert.Equal(t, document360test.Stats{Reads: 2}, fake.Stats())
		assert.Equal(t, []string{"both@x", "cancelled@x", "offboarded@x", "purged@x", "unknown@x", "wrong@x"}, app.queuedAddresses())

		app.work(t.Context(), plans, 2*time.Minute)
		assert.Equal(t, []string{
			"Right@x[beta pro]", "guest@x[beta]", "wrong@x[pro]", "both@x[pro]", "cancelled@x[beta]", "unknown@x[]", "offboarded@x[pro]", "purged@x[team]",
		}, groupsOfEach(fake))
	})
}

func TestACustomerWhoseTierIsNotMappedKeepsTheirGroup(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake := document360test.New()
		fake.SeedReaders(subscriber(ada, "pro"), subscriber("shared@x", "pro"), subscriber("checked@x", "pro"), subscriber("cancelled@x", "pro"))
		plans := tiersOf(fake)
		app := newApplication(mistakes{})
		app.fill("c1", ada, "pro")
		app.fill("c2", "shared@x", "pro")
		app.fill("c3", "shared@x", "basic")
		app.fill("c4", "checked@x", "platinum")
		require.NoError(t, app.queueWhatDiffers(t.Context(), plans))
		app.record("c1", ada, "platinum")
		app.record("c2", "shared@x", "platinum")

		app.work(t.Context(), plans, 5*time.Minute)
		assert.Equal(t, []string{ada + "[pro]", "shared@x[pro]", "checked@x[pro]", "cancelled@x[]"}, groupsOfEach(fake))
		assert.Equal(t, []string{ada, "checked@x", "shared@x"}, app.queuedAddresses())
		assert.Equal(t, 1, fake.Stats().Writes)
	})
}

func TestSomeoneStaysOutIfTheRecordsChangeToo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake := adaIn("pro")
		plans := tiersOf(fake)
		app := newApplication(mistakes{})
		app.fill("c1", ada, "pro")
		require.NoError(t, offboardByDeleting(t.Context(), fake.Client(), ada))
		app.record("c1", ada, "")
		require.NoError(t, app.queueWhatDiffers(t.Context(), plans))
		app.work(t.Context(), plans, 2*time.Minute)
		assert.Empty(t, fake.Readers())
	})
}

// One job stands for all of an address's changes, so dropping it also drops one that the person has not seen.
func TestAJobMustStayIfTheRecordsChangedWhileAPersonWasOnIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		opaque := subscriber(ada, "basic")
		opaque.AccessScope = document360.ArticleAccess()
		fake := document360test.New()
		fake.SeedReaders(opaque)
		setInThePortal := func(groupIDs ...string) {
			opaque.AssociatedReaderGroups = groupIDs
			fake.SeedReaders(opaque)
		}
		app := newApplication(mistakes{})
		app.record("c1", ada, "pro")
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
		require.Contains(t, app.queuedAddresses(), ada)

		app.record("c1", ada, "")
		setInThePortal("pro")
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
		require.Contains(t, app.queuedAddresses(), ada, "the job still fails, and is the only sign that Ada has cancelled")

		setInThePortal()
		app.work(t.Context(), tiersOf(fake), 5*time.Minute)
		assert.Empty(t, app.queuedAddresses())
		assert.Equal(t, []string{ada + "[]"}, groupsOfEach(fake))
	})
}
