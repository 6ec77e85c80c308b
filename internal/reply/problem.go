package reply

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"github.com/document360/document360/api"
)

// FieldKey is where an entry's CustomData names the field of a problem.
const FieldKey = "field"

// Failure is [Body.Envelope] for a reply that is no success. It also reads the
// problem form, in which ASP.NET refuses a request before the service sees it.
func (b *Body) Failure(redact func(string) string) *api.Envelope {
	e := b.envelope(redact)
	if len(e.Errors) > 0 {
		return e
	}
	if problems := b.problems(redact); problems != nil {
		e.Errors = problems
	}
	return e
}

// problems reads the problem form: its messages by field, or else its summary.
func (b *Body) problems(redact func(string) string) api.ErrorList {
	var byField map[string][]string
	b.top.Errors.decodeLeniently(redact, &byField)
	var problems api.ErrorList
	for _, field := range slices.Sorted(maps.Keys(byField)) {
		for _, message := range byField[field] {
			problems = append(problems, api.ErrorDetail{Description: message, CustomData: map[string]any{FieldKey: field}})
		}
	}
	if problems != nil || b.top.Status == nil {
		return problems
	}

	var title, detail string
	b.top.Title.decodeLeniently(redact, &title)
	b.top.Detail.decodeLeniently(redact, &detail)
	summary := cmp.Or(detail, title)
	if summary == "" {
		return nil
	}
	return api.ErrorList{{Description: summary}}
}

// FromService reports whether the body is the service's envelope.
func (b *Body) FromService() bool {
	if b.Succeeded() || b.Failed() {
		return true
	}
	var entries api.ErrorList
	b.top.Errors.decodeLeniently(nil, &entries)
	return slices.ContainsFunc(entries, func(e api.ErrorDetail) bool { return e.Description != "" })
}

// IsPage reports whether the body is HTML or XML, which the service never sends.
func (b *Body) IsPage() bool { return b.startsWith('<') }

// EmptyOrJSON reports whether the body could be some answer of the service's that
// the vendor has not documented.
func (b *Body) EmptyOrJSON() bool { return len(b.Raw) == 0 || json.Valid(b.Raw) }
