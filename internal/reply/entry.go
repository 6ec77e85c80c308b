package reply

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/document360/document360/api"
)

// Entry is a reader or a group with the JSON that it came from, which tells an
// edit what Value does not show. It keeps the whole body alive.
type Entry[T any] struct {
	Value T

	raw span
}

// UnmarshalJSON decodes Value.
func (e *Entry[T]) UnmarshalJSON(data []byte) error {
	e.raw = data
	return json.Unmarshal(data, &e.Value)
}

// Has tells a field that is null from one that is missing.
func (e Entry[T]) Has(field string) bool { return fields(e.raw)[field] != nil }

// HiddenGrants returns the name of a field, at any depth of the entry's scope,
// that known lacks and that holds a non-empty list or object. Otherwise it
// returns "".
func (e Entry[T]) HiddenGrants(known *api.AccessScope) string {
	modelled, _ := json.Marshal(known) // It holds only strings and a number.
	return hidden("access_scope", fields(e.raw)["access_scope"], modelled)
}

func hidden(path string, sent, modelled span) string {
	switch {
	case !sent.hasEntries():
	case modelled == nil:
		return path
	case sent[0] == '{':
		sent, modelled := fields(sent), fields(modelled)
		for _, name := range slices.Sorted(maps.Keys(sent)) {
			if found := hidden(path+"."+name, sent[name], modelled[name]); found != "" {
				return found
			}
		}
	default:
		sent, modelled := items(sent), items(modelled)
		for i := range min(len(sent), len(modelled)) {
			if found := hidden(path+"[]", sent[i], modelled[i]); found != "" {
				return found
			}
		}
	}
	return ""
}

// fields folds the names, as encoding/json does for a struct.
func fields(object span) map[string]span {
	var exact map[string]span
	_ = json.Unmarshal(object, &exact)
	folded := make(map[string]span, len(exact))
	for name, value := range exact {
		folded[strings.ToLower(name)] = value
	}
	return folded
}

func items(list span) (spans []span) {
	_ = json.Unmarshal(list, &spans)
	return spans
}
