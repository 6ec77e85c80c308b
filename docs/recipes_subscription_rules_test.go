package docs

// Each test here plays one story by the rules of subscriptions.md, and again with one rule broken.

import (
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360/document360test"
)

type story func(*testing.T, *document360test.Fake, *application)

// play returns everyone's groups at the end of the story, which must leave no job.
func (s story) play(t *testing.T, m mistakes) (groups []string) {
	synctest.Test(t, func(t *testing.T) {
		fake, app := document360test.New(), newApplication(m)
		s(t, fake, app)
		assert.Empty(t, app.queuedAddresses())
		groups = groupsOfEach(fake)
	})
	return groups
}

func TestACancellationWaitsForAnAddThatGotNoAnswer(t *testing.T) {
	for _, lateness := range []time.Duration{20 * time.Second, 59 * time.Second} {
		var cancelsAfterFiveSeconds story = func(t *testing.T, fake *document360test.Fake, app *application) {
			makeAddsLate(t, fake, lateness)
			app.record("c1", ada, "pro")
			time.AfterFunc(time.Minute+5*time.Second, func() { app.record("c1", ada, "") }) // The worker adds her after its first minute.
			app.work(t.Context(), tiersOf(fake), 5*time.Minute)
		}
		assert.Equal(t, []string{ada + "[]"}, cancelsAfterFiveSeconds.play(t, mistakes{}))
		assert.Equal(t, []string{ada + "[pro]"}, cancelsAfterFiveSeconds.play(t, mistakes{runsAChangeRightAfterAnError: true}))
	}
}

func TestOnlyTheAddressThatFailedWaits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake, app := document360test.New(), newApplication(mistakes{})
		fake.FailNext(document360test.Fault{Status: http.StatusBadRequest})
		app.record("c1", ada, "pro")
		time.AfterFunc(65*time.Second, func() {
			app.record("c1", ada, "team")
			app.record("c2", "bo@example.com", "pro")
		})
		app.work(t.Context(), tiersOf(fake), 70*time.Second)
		assert.Equal(t, []string{"bo@example.com[pro]"}, groupsOfEach(fake))
		assert.Equal(t, []string{ada}, app.queuedAddresses())
	})
}

func TestAJobOutlastsItsWorker(t *testing.T) {
	var killedDuringACancellation story = func(t *testing.T, fake *document360test.Fake, app *application) {
		fake.SeedReaders(subscriber(ada, "pro"))
		fake.SetLatency(2 * time.Second)
		app.fill("c1", ada, "pro")
		app.record("c1", ada, "")
		app.work(t.Context(), tiersOf(fake), time.Minute+1500*time.Millisecond)
		require.Equal(t, document360test.Stats{Reads: 1}, fake.Stats())
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
	}
	assert.Equal(t, []string{ada + "[]"}, killedDuringACancellation.play(t, mistakes{}))
	assert.Equal(t, []string{ada + "[pro]"}, killedDuringACancellation.play(t, mistakes{removesAJobAtItsStart: true}))
}

func TestAJobOutlastsItsSuccessIfAChangeCameMeanwhile(t *testing.T) {
	var cancelsDuringTheSignUp story = func(t *testing.T, fake *document360test.Fake, app *application) {
		fake.SetLatency(2 * time.Second)
		app.record("c1", ada, "pro")
		time.AfterFunc(time.Minute+time.Second, func() { app.record("c1", ada, "") })
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
	}
	assert.Equal(t, []string{ada + "[]"}, cancelsDuringTheSignUp.play(t, mistakes{}))
	assert.Equal(t, []string{ada + "[pro]"}, cancelsDuringTheSignUp.play(t, mistakes{removesAJobOnSuccessAlone: true}))
}

func TestTheCheckKnowsAnUntidyAddress(t *testing.T) {
	for _, recorded := range []string{ada + " ", "\uFEFFAda@Example.com", ada + "\u200B\r\n"} {
		var stats document360test.Stats
		var checks story = func(t *testing.T, fake *document360test.Fake, app *application) {
			fake.SeedReaders(subscriber(ada, "pro"))
			app.fill("c1", recorded, "pro")
			plans := tiersOf(fake)
			require.NoError(t, app.queueWhatDiffers(t.Context(), plans))
			app.work(t.Context(), plans, 2*time.Minute)
			stats = fake.Stats()
		}
		assert.Equal(t, []string{ada + "[pro]"}, checks.play(t, mistakes{}))
		assert.Equal(t, document360test.Stats{Reads: 2}, stats, "%q takes the listing alone", recorded)

		checks.play(t, mistakes{keysByLowerCase: true})
		assert.Positive(t, stats.Writes, "%q is taken out of her group", recorded)
	}
}

func TestSetGetsTheAddressAndNotTheKey(t *testing.T) {
	const ipek = "İpek@example.com"
	var upgrades story = func(t *testing.T, fake *document360test.Fake, app *application) {
		fake.SeedReaders(subscriber(ipek, "basic"))
		app.record("c1", ipek, "pro")
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
	}
	assert.Equal(t, []string{ipek + "[pro]"}, upgrades.play(t, mistakes{}))
	assert.Equal(t, []string{ipek + "[basic]", "ipek@example.com[pro]"}, upgrades.play(t, mistakes{keysByLowerCase: true, passesTheKey: true}))

	var signsUp story = func(t *testing.T, fake *document360test.Fake, app *application) {
		app.record("c1", " Ada@example.com", "pro")
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
	}
	assert.Equal(t, []string{"Ada@example.com[pro]"}, signsUp.play(t, mistakes{}))
	assert.Equal(t, []string{"ADA@EXAMPLE.COM[pro]"}, signsUp.play(t, mistakes{passesTheKey: true}))
}

func TestAnAddressHasTheBestTierOfItsCustomers(t *testing.T) {
	var theFirstExpires story = func(t *testing.T, fake *document360test.Fake, app *application) {
		fake.SeedReaders(subscriber(ada, "pro"))
		app.fill("c1", ada, "pro")
		app.record("c2", "Ada@example.com ", "basic")
		app.record("c1", ada, "")
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
	}
	var theSecondIsLower story = func(t *testing.T, fake *document360test.Fake, app *application) {
		app.record("c1", ada, "pro")
		app.record("c2", ada, "basic")
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
	}
	overwrites := mistakes{storesOneTierForAnAddress: true}
	assert.Equal(t, []string{ada + "[basic]"}, theFirstExpires.play(t, mistakes{}))
	assert.Equal(t, []string{ada + "[]"}, theFirstExpires.play(t, overwrites))
	assert.Equal(t, []string{ada + "[pro]"}, theSecondIsLower.play(t, mistakes{}))
	assert.Equal(t, []string{ada + "[basic]"}, theSecondIsLower.play(t, overwrites))
}

func TestAChangeOfAddressChangesTwoRecords(t *testing.T) {
	const newAddress = "ada@new.example"
	var oneOfTwoCustomersMoves story = func(t *testing.T, fake *document360test.Fake, app *application) {
		fake.SeedReaders(subscriber(ada, "pro"))
		app.fill("c1", ada, "basic")
		app.fill("c2", ada, "pro")
		app.record("c2", newAddress, "pro")
		app.work(t.Context(), tiersOf(fake), 2*time.Minute)
	}
	assert.Equal(t, []string{ada + "[basic]", newAddress + "[pro]"}, oneOfTwoCustomersMoves.play(t, mistakes{}))
	assert.Equal(t, []string{ada + "[pro]", newAddress + "[pro]"}, oneOfTwoCustomersMoves.play(t, mistakes{storesOneTierForAnAddress: true}))
}
