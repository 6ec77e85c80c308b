package reply

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"github.com/document360/document360/api"
)

// Failure is [Body.Envelope] for a reply that is no success. It also reads the
// problem form, in which ASP.NET refuses a request before the service sees it.
func (b *Body) Failure(redact func(string) string) *api.Envelope {
	e := b.envelope(redact)
	if len(e.Errors) > 0 {
		return e
	}
	var byField map[string][]string
	remark(b.top.Errors, redact, &byField)
	for _, field := range slices.Sorted(maps.Keys(byField)) {
		for _, message := range byField[field] {
			e.Errors = append(e.Errors, api.ErrorDetail{Description: message, CustomData: map[string]any{FieldKey: field}})
		}
	}
	if len(e.Errors) == 0 && b.top.Status != nil {
		var title, detail string
		remark(b.top.Title, redact, &title)
		remark(b.top.Detail, redact, &detail)
		if said := cmp.Or(detail, title); said != "" {
			e.Errors = api.ErrorList{{Description: said}}
		}
	}
	return e
}

// FieldKey is where an entry's CustomData names the field of a problem.
const FieldKey = "field"

// FromService reports whether the body is the service's envelope.
func (b *Body) FromService() bool {
	var entries api.ErrorList
	remark(b.top.Errors, nil, &entries)
	return b.Succeeded() || b.Failed() || slices.ContainsFunc(entries, func(e api.ErrorDetail) bool { return e.Description != "" })
}

// IsPage reports whether the body is HTML or XML, which the service never sends.
func (b *Body) IsPage() bool { return b.starts('<') }

// EmptyOrJSON reports whether the body could be some answer of the service's that
// the vendor has not documented.
func (b *Body) EmptyOrJSON() bool { return len(b.Raw) == 0 || json.Valid(b.Raw) }
