package reply

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"

	"github.com/document360/document360/api"
)

// Entry is a reader or a group with the JSON that it came from, which tells an
// edit what Value does not show.
type Entry[T any] struct {
	Value T

	raw span
}

// UnmarshalJSON decodes Value.
func (e *Entry[T]) UnmarshalJSON(data []byte) error {
	e.raw = bytes.Clone(data)
	return json.Unmarshal(data, &e.Value)
}

// Has tells a field that is null from one that is missing.
func (e Entry[T]) Has(field string) bool { return e.raw.fields()[field] != nil }

// HiddenGrants returns the name of a field, at any depth of the entry's scope,
// that known lacks and that holds a non-empty list or object. Otherwise it
// returns "".
func (e Entry[T]) HiddenGrants(known *api.AccessScope) string {
	knownJSON, _ := json.Marshal(known) // It holds only strings and a number.
	return findUnknown("access_scope", e.raw.fields()["access_scope"], knownJSON)
}

// findUnknown returns the path of the first non-empty list or object in sent that
// known lacks.
func findUnknown(path string, sent, known span) string {
	switch {
	case !sent.hasEntries():
		return ""
	case known == nil:
		return path
	case sent.isObject():
		return findUnknownField(path, sent.fields(), known.fields())
	}
	return findUnknownInItems(path, sent.items(), known.items())
}

func findUnknownField(path string, sent, known map[string]span) string {
	for _, name := range slices.Sorted(maps.Keys(sent)) {
		if found := findUnknown(path+"."+name, sent[name], known[name]); found != "" {
			return found
		}
	}
	return ""
}

func findUnknownInItems(path string, sent, known []span) string {
	for i := range min(len(sent), len(known)) {
		if found := findUnknown(path+"[]", sent[i], known[i]); found != "" {
			return found
		}
	}
	return ""
}
