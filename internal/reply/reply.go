// Package reply says what a body means, and whether the service said it.
package reply

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"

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

	top parts
}

// parts holds the members of a top-level object that mean something to us.
type parts struct {
	Success, Result, Data                        span
	Errors, Warnings, Information, ExtensionData span
	ReaderID                                     span // marks a bare reader
	Status, Title, Detail                        span // of the problem form
}

// set matches names in any letter case, as encoding/json does.
func (p *parts) set(quoted, value span) {
	name := string(bytes.Trim(quoted, `"`))
	if strings.Contains(name, `\`) {
		var unescaped string
		_ = json.Unmarshal(quoted, &unescaped)
		name = unescaped
	}
	switch strings.ToLower(name) {
	case "success":
		p.Success = value
	case "result":
		p.Result = value
	case "data":
		p.Data = value
	case "errors":
		p.Errors = value
	case "warnings":
		p.Warnings = value
	case "information":
		p.Information = value
	case "extension_data":
		p.ExtensionData = value
	case "reader_id":
		p.ReaderID = value
	case "status":
		p.Status = value
	case "title":
		p.Title = value
	case "detail":
		p.Detail = value
	}
}

// Parse splits a body into its parts. One that is not a JSON object has none. Nor
// has one that is over a limit, which also gets an error.
func Parse(raw []byte) (*Body, error) {
	b := &Body{Raw: bytes.TrimSpace(bytes.TrimPrefix(raw, []byte("\uFEFF")))}
	if !b.starts('{') && !b.starts('[') {
		return b, nil
	}
	var top parts
	if err := scan(b.Raw, top.set); err != nil || b.starts('[') || !json.Valid(b.Raw) {
		return b, err
	}
	if len(top.Errors)+len(top.Warnings)+len(top.Information)+len(top.ExtensionData)+len(top.Title)+len(top.Detail) > maxRemarks {
		return b, errRemarks
	}
	b.top = top
	return b, nil
}

func (b *Body) starts(c byte) bool { return len(b.Raw) > 0 && b.Raw[0] == c }

// Succeeded reports whether the body says success: true.
func (b *Body) Succeeded() bool { return b.top.Success.is("true") }

// Failed reports whether the body says success: false.
func (b *Body) Failed() bool { return b.top.Success.is("false") }

// Envelope returns all but the payload, sharing no memory with the body. It is
// lenient, since an oddly typed warning must not hide the verdict.
func (b *Body) Envelope() *api.Envelope { return b.envelope(nil) }

func (b *Body) envelope(redact func(string) string) *api.Envelope {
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
