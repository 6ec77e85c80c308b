// Package reply says what a body means.
package reply

import (
	"encoding/json"

	"github.com/document360/document360/api"
)

// Body is a decoded reply. Its own fields shadow the envelope's, so that one
// type fits every operation and a missing success differs from a false one.
type Body struct {
	api.Envelope
	Success  json.RawMessage `json:"success"`
	Result   json.RawMessage `json:"result"`
	Data     json.RawMessage `json:"data"`
	ReaderID string          `json:"reader_id"` // marks a bare reader
}

// Decode is lenient, since an oddly typed warning must not hide the verdict. A
// body that is not JSON leaves every field empty.
func (r *Body) Decode(body []byte) { _ = json.Unmarshal(body, r) }

// Succeeded reports whether the body says so.
func (r *Body) Succeeded() bool { return string(r.Success) == "true" }

// Payload returns the result under either of the names that v2 uses for it.
func (r *Body) Payload() json.RawMessage {
	if r.Result == nil || r.Data != nil && string(r.Result) == "null" {
		return r.Data
	}
	return r.Result
}
