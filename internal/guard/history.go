package guard

import "time"

// forgetEvery spreads the cost of forgetting over many writes.
const forgetEvery = time.Minute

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
