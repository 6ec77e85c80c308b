package reply

import (
	"errors"
	"fmt"
)

// Decoding costs by the value, not by the byte: an empty object takes three bytes
// and can allocate a thousand. A page has 5,000 entries, and a real reply meets
// the transport's size limit before it meets either total.
const (
	maxEntries      = 100_000 // of one list or object
	maxContainers   = 600_000
	maxValues       = 2_500_000
	maxMessageBytes = 1 << 20 // of errors, warnings and the like, whose maps cost most
)

var errMessagesTooLarge = errors.New("the reply's errors and warnings are larger than the 1 MiB limit")

// checkLimits refuses a body that would be costly to decode. It only counts
// brackets and commas, so the body need not be valid JSON.
func checkLimits(body []byte) error {
	if len(body) < maxEntries {
		return nil // Each thing that counts takes a byte at least.
	}
	var (
		entries      int   // so far, in the innermost list or object
		outerEntries []int // the same for each one around that
		containers   int
		values       int
	)
	for i := 0; i < len(body); i++ {
		switch body[i] {
		case '"':
			i = closingQuote(body, i)
		case '[', '{':
			outerEntries = append(outerEntries, entries)
			entries = 1
			values++
			containers++
			if containers > maxContainers {
				return overLimit(maxContainers, "lists and objects")
			}
		case ']', '}':
			if last := len(outerEntries) - 1; last >= 0 {
				entries = outerEntries[last]
				outerEntries = outerEntries[:last]
			}
		case ',':
			entries++
			values++
			if entries > maxEntries {
				return overLimit(maxEntries, "entries in one list")
			}
			if values > maxValues {
				return overLimit(maxValues, "values")
			}
		}
	}
	return nil
}

// closingQuote returns the index at which the string that opens at start ends.
func closingQuote(body []byte, start int) int {
	for i := start + 1; i < len(body); i++ {
		switch body[i] {
		case '"':
			return i
		case '\\':
			i++
		}
	}
	return len(body)
}

func overLimit(limit int, what string) error {
	return fmt.Errorf("the reply is over the limit of %d %s", limit, what)
}
