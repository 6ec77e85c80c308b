package reply

import (
	"bytes"
	"errors"
	"fmt"
)

// Decoding costs by the value, not by the byte: an empty object takes three bytes
// and can allocate a thousand. A page has 5,000 entries, and a real reply meets
// the transport's size limit before it meets either total.
const (
	maxEntries    = 100_000 // of one list or object
	maxContainers = 600_000
	maxValues     = 2_500_000
	maxRemarks    = 1 << 20 // bytes of errors, warnings and the like, whose maps cost most
)

var errRemarks = errors.New("the reply's errors and warnings are larger than the 1 MiB limit")

// scan refuses a body that would be costly to decode, and hands each member of a
// top-level object to member, with its name still quoted. The body need not be
// valid JSON. encoding/json can do the second job, but at 3% of a whole update.
func scan(body []byte, member func(name, value span)) error {
	over := func(limit int, what string) error {
		return fmt.Errorf("the reply is over the limit of %d %s", limit, what)
	}
	outer := make([]int, 0, 16) // the entries so far of each enclosing list or object
	entries, containers, values := 0, 0, 0
	start, colon := 1, 0 // of the top-level member that is being passed
	for i := 0; i < len(body); i++ {
		c := body[i]
		if len(outer) == 1 && colon > start && (c == ',' || c == '}') {
			member(bytes.TrimSpace(body[start:colon]), bytes.TrimSpace(body[colon+1:i]))
			start = i + 1
		}
		switch c {
		case '"':
			for i++; i < len(body) && body[i] != '"'; i++ {
				if body[i] == '\\' {
					i++
				}
			}
		case ':':
			if len(outer) == 1 {
				colon = i
			}
		case '[', '{':
			outer, entries, values = append(outer, entries), 1, values+1
			if containers++; containers > maxContainers {
				return over(maxContainers, "lists and objects")
			}
		case ']', '}':
			if last := len(outer) - 1; last >= 0 {
				outer, entries = outer[:last], outer[last]
			}
		case ',':
			if entries++; entries > maxEntries {
				return over(maxEntries, "entries in one list")
			}
			if values++; values > maxValues {
				return over(maxValues, "values")
			}
		}
	}
	return nil
}
