package document360_test

import (
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// variation is a way in which replies take longer than the least latency.
type variation struct {
	name string
	// extra returns one request's extra time, in units of the least latency.
	extra func(random *rand.Rand, isWrite bool) float64
	// The mean time of each kind of request, in the same units.
	read, write float64
}

var variations = []variation{
	{"evenly random", func(random *rand.Rand, _ bool) float64 { return 4 * random.Float64() }, 3, 3},
	{"long tail", func(random *rand.Rand, _ bool) float64 { return 2 * random.ExpFloat64() }, 3, 3},
	{"slow writes", func(_ *rand.Rand, isWrite bool) float64 {
		if isWrite {
			return 5
		}
		return 0
	}, 1, 6},
}

// variedLoad is a steady load whose latency is only the least that a reply takes.
type variedLoad struct {
	load
	variation variation
	isInTurn  bool
}

func variedLoadGrid() (grid []variedLoad) {
	for i, method := range slices.Concat(loadMethods, loadMethodsInTurn) {
		for _, variation := range variations {
			for _, perMinute := range []int{60, 300} {
				for _, deadline := range []time.Duration{10 * time.Second, 30 * time.Second} {
					for _, sliding := range []bool{false, true} {
						steady := load{method: method, perMinute: perMinute, latency: 100 * time.Millisecond, deadline: deadline, sliding: sliding, random: true}
						grid = append(grid, variedLoad{steady, variation, i >= len(loadMethods)})
					}
				}
			}
		}
	}
	return grid
}

// roomInTurn is how many calls five minutes have the time for, one after another.
func (l variedLoad) roomInTurn() int {
	reads := float64(l.method.requests - 1)
	oneCall := float64(l.latency) * (reads*l.variation.read + l.variation.write)
	return int(float64(5*time.Minute) / oneCall)
}

// isKnownToFallShort reports an overload of plain writes to one reader, at random
// latencies. Each gets its turn with little more than the average reply time left.
func (l variedLoad) isKnownToFallShort() bool {
	isPlainWriteInTurn := l.isInTurn && l.method.requests == 1
	return isPlainWriteInTurn && l.perMinute == 300 && l.variation.name != "slow writes"
}

func TestASteadyLoadWithLatenciesThatVary(t *testing.T) {
	for _, cell := range sampleOf(variedLoadGrid()) {
		t.Run(cell.String()+","+cell.variation.name, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(23, 0))
			cell.vary = func(r *http.Request) time.Duration {
				return time.Duration(float64(cell.latency) * cell.variation.extra(random, r.Method != http.MethodGet))
			}
			result := cell.run(t)
			if cell.isInTurn {
				result.room = min(result.room, cell.roomInTurn())
			}
			if cell.isKnownToFallShort() {
				assert.GreaterOrEqual(t, result.doneShare(), 0.8, "%+v", result)
				assert.LessOrEqual(t, result.unknownShare(), 0.25, "%+v", result)
				return
			}
			result.assertOnTarget(t)
		})
	}
}
