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

// Body is a reply of any shape.
type Body struct {
	// Raw has no byte order mark or outer space.
	Raw []byte

	top topLevel
}

// topLevel holds the members of a top-level object that mean something to us.
type topLevel struct {
	// The service's envelope.
	Success       span `json:"success"`
	Result        span `json:"result"`
	Data          span `json:"data"`
	Errors        span `json:"errors"`
	Warnings      span `json:"warnings"`
	Information   span `json:"information"`
	ExtensionData span `json:"extension_data"`

	// A bare reader.
	ReaderID span `json:"reader_id"`

	// ASP.NET's problem form.
	Status span `json:"status"`
	Title  span `json:"title"`
	Detail span `json:"detail"`
}

// messageBytes is the size of the errors, warnings and the like.
func (t *topLevel) messageBytes() int {
	size := 0
	for _, s := range []span{t.Errors, t.Warnings, t.Information, t.ExtensionData, t.Title, t.Detail} {
		size += len(s)
	}
	return size
}

// Parse splits a body into its parts. One that is not a JSON object has none. Nor
// has one that is over a limit, which also gets an error.
func Parse(raw []byte) (*Body, error) {
	raw = bytes.TrimPrefix(raw, []byte("\uFEFF"))
	b := &Body{Raw: bytes.TrimSpace(raw)}
	if !b.startsWith('{') && !b.startsWith('[') {
		return b, nil
	}
	if err := checkLimits(b.Raw); err != nil {
		return b, err
	}
	if b.startsWith('[') {
		return b, nil
	}
	if json.Unmarshal(b.Raw, &b.top) != nil {
		return b, nil // It checks the syntax before it sets anything.
	}
	if b.top.messageBytes() > maxMessageBytes {
		b.top = topLevel{}
		return b, errMessagesTooLarge
	}
	return b, nil
}

func (b *Body) startsWith(c byte) bool { return len(b.Raw) > 0 && b.Raw[0] == c }

// Succeeded reports whether the body says success: true.
func (b *Body) Succeeded() bool { return b.top.Success.is("true") }

// Failed reports whether the body says success: false.
func (b *Body) Failed() bool { return b.top.Success.is("false") }

// Envelope returns all but the payload, sharing no memory with the body.
func (b *Body) Envelope() *api.Envelope { return b.envelope(nil) }

func (b *Body) envelope(redact func(string) string) *api.Envelope {
	e := &api.Envelope{Success: b.Succeeded(), Result: b.top.Result.is("true")}
	b.top.Errors.decodeLeniently(redact, &e.Errors)
	b.top.Warnings.decodeLeniently(redact, &e.Warnings)
	b.top.Information.decodeLeniently(redact, &e.Information)
	b.top.ExtensionData.decodeLeniently(redact, &e.ExtensionData)
	return e
}
