package guard

import (
	"slices"
	"time"
)

// The journal holds about 2,000 writes of readers, where the quota allows 500 in
// the life of a read, or a dozen of full groups. A read from before the oldest
// counts as outdated, so forgetting can cost a request but never a change.
const (
	capacity   = 1 << 16
	baseWeight = 32 // of a fact, beside one for each ID or address in it
)

// journal holds what the latest finished writes set, oldest first.
type journal struct {
	facts     []Fact
	weight    int
	forgotten uint64
}

func weight(f *Fact) int { return baseWeight + len(f.links) + len(f.addresses) }

func (j *journal) add(f Fact) {
	j.facts, j.weight = append(j.facts, f), j.weight+weight(&f)
	for j.weight > capacity {
		j.weight -= weight(&j.facts[0])
		j.facts[0] = Fact{}
		j.facts, j.forgotten = j.facts[1:], j.forgotten+1
	}
}

// since reports whether a write that finished after the mark may match. That is
// so for a mark of another client, too.
func (j *journal) since(m Mark, match func(*Fact) bool) bool {
	if m.journal != j || m.writes < j.forgotten {
		return true
	}
	for i := int(m.writes - j.forgotten); i < len(j.facts); i++ {
		if match(&j.facts[i]) {
			return true
		}
	}
	return false
}

// Mark says when a read was made.
type Mark struct {
	// SentAt is for the caller to set, once the request has left the queue for quota.
	SentAt time.Time

	journal *journal
	writes  uint64 // how many had finished
}

// sendBy returns the last moment to send a write that rests on the read: five
// minutes on, less time for the write to arrive. It drops the monotonic clock,
// which stands still while a machine sleeps.
func (m Mark) sendBy() time.Time { return m.SentAt.Round(0).Add(5*time.Minute - 30*time.Second) }

// Mark is to be called just before a read.
func (g *Guard) Mark() Mark {
	g.mu.Lock()
	defer g.mu.Unlock()
	return Mark{journal: &g.journal, writes: g.journal.forgotten + uint64(len(g.journal.facts))}
}

// Watcher returns a function that starts a watch. The function which that returns
// reports whether a matching write may have run since the start.
func (g *Guard) Watcher(match func(*Fact) bool) func() func() bool {
	return func() func() bool {
		mark := g.Mark()
		return func() bool {
			g.mu.Lock()
			defer g.mu.Unlock()
			return g.journal.since(mark, match) ||
				slices.ContainsFunc(g.queue, func(t *turn) bool { return t.sending && match(&t.fact) })
		}
	}
}
