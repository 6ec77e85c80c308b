package guard

import "time"

const (
	// maxReadAge is how long after a read a write may still rest on it. So it is
	// also how long the guard must remember a write.
	maxReadAge = 5 * time.Minute
	// timeToArrive is the part of maxReadAge that is left for the write itself.
	timeToArrive = 30 * time.Second
	// forgetEvery spreads the cost of forgetting over many writes.
	forgetEvery = time.Minute
)

// Mark says when a read was sent.
type Mark struct {
	history *history
	tick    uint64
	time    time.Time
}

// SendBy returns the last moment to send a write that rests on the read.
func (m Mark) SendBy() time.Time {
	// Round drops the monotonic clock, which stands still while a machine sleeps.
	return m.time.Round(0).Add(maxReadAge - timeToArrive)
}

// history holds the last write of each key. A tick is a counter that orders reads
// and writes where the clock cannot tell them apart.
type history struct {
	tick          uint64
	lastWrites    map[Key]write
	forgottenTick uint64 // of the latest write that was forgotten
	forgotAt      time.Time
}

type write struct {
	tick uint64
	time time.Time
}

func (h *history) nextTick() uint64 {
	h.tick++
	return h.tick
}

func (h *history) record(keys keySet) {
	if h.lastWrites == nil {
		h.lastWrites = map[Key]write{}
	}
	w := write{tick: h.nextTick(), time: time.Now()}
	for _, key := range keys {
		h.lastWrites[key] = w
	}
	if w.time.Sub(h.forgotAt) >= forgetEvery {
		h.forget(w.time)
	}
}

// forget drops the writes that are older than any read that is still good. The
// three lists stay, as a listing may last for hours.
func (h *history) forget(now time.Time) {
	h.forgotAt = now
	for key, w := range h.lastWrites {
		if now.Sub(w.time) > maxReadAge && !key.isList() {
			h.forgottenTick = max(h.forgottenTick, w.tick)
			delete(h.lastWrites, key)
		}
	}
}

// changedSince says yes when it cannot know: for a mark of another client, and
// for one from before a write that is forgotten.
func (h *history) changedSince(m Mark, keys keySet) bool {
	if m.history != h || m.tick < h.forgottenTick {
		return true
	}
	for _, key := range keys {
		if h.lastWrites[key].tick > m.tick {
			return true
		}
	}
	return false
}
