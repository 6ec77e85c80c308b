// Package reply says what a body means, and whether the service said it.
package reply

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/document360/document360/api"
)

// ErrNoEnvelope is the error for a body that gives no verdict.
var ErrNoEnvelope = errors.New("the reply is not a Document360 envelope: check the base URL")

// span is a part of a body, left undecoded. Unlike json.RawMessage it is no
// copy, which is safe because json.Unmarshal works in place on a body that
// nothing changes.
type span []byte

func (s *span) UnmarshalJSON(data []byte) error {
	*s = data
	return nil
}

func (s span) is(literal string) bool { return string(s) == literal }

// hasEntries reports whether s is a list or an object that is not empty.
func (s span) hasEntries() bool {
	return len(s) > 2 && (s[0] == '[' || s[0] == '{') && len(bytes.TrimSpace(s[1:len(s)-1])) > 0
}

// Body is a reply of any shape.
type Body struct {
	// Raw has no byte order mark or outer space.
	Raw []byte

	top struct {
		Success       span `json:"success"`
		Result        span `json:"result"`
		Data          span `json:"data"`
		Errors        span `json:"errors"`
		Warnings      span `json:"warnings"`
		Information   span `json:"information"`
		ExtensionData span `json:"extension_data"`
		ReaderID      span `json:"reader_id"` // marks a bare reader
	}
}

// Parse splits a body into its parts. One that is not a JSON object has none.
func Parse(raw []byte) *Body {
	b := &Body{Raw: bytes.TrimSpace(bytes.TrimPrefix(raw, []byte("\uFEFF")))}
	if b.starts('{') {
		_ = json.Unmarshal(b.Raw, &b.top)
	}
	return b
}

func (b *Body) starts(c byte) bool { return len(b.Raw) > 0 && b.Raw[0] == c }

// Succeeded reports whether the body says success: true.
func (b *Body) Succeeded() bool { return b.top.Success.is("true") }

// Failed reports whether the body says success: false.
func (b *Body) Failed() bool { return b.top.Success.is("false") }

// Envelope returns all but the payload, sharing no memory with the body. It is
// lenient, since an oddly typed warning must not hide the verdict. If redact is
// not nil, each part goes through it first.
func (b *Body) Envelope(redact func(string) string) *api.Envelope {
	e := &api.Envelope{Success: b.Succeeded(), Result: b.top.Result.is("true")}
	remark(b.top.Errors, redact, &e.Errors)
	remark(b.top.Warnings, redact, &e.Warnings)
	remark(b.top.Information, redact, &e.Information)
	remark(b.top.ExtensionData, redact, &e.ExtensionData)
	return e
}

func remark(s span, redact func(string) string, into any) {
	if s == nil || s.is("null") {
		return
	}
	if redact != nil {
		s = span(redact(string(s)))
	}
	_ = json.Unmarshal(s, into)
}
