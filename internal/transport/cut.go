package transport

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
)

// net/http reports a reply that is cut short if it has a length or comes in chunks.
// One that ends where its connection does always looks whole, so only its JSON can
// tell. That is examined once decoding has failed, so that a good reply is read once.

func cutShort(cause error) error { return fmt.Errorf("the reply was cut short: %w", cause) }

func endsWithConnection(resp *http.Response) bool {
	return resp.Close && resp.ContentLength < 0 && len(resp.TransferEncoding) == 0
}

// isCut reports whether the connection ended before the reply's JSON did.
func (r *Reply) isCut() bool {
	if !r.endsWithConnection {
		return false
	}
	text := bytes.TrimPrefix(r.Body, []byte("\uFEFF"))
	if json.Valid(text) {
		return false // This spares a whole reply the copy that a Decoder makes.
	}
	err := json.NewDecoder(bytes.NewReader(text)).Decode(&struct{}{})
	if errors.Is(err, io.EOF) {
		return r.Status/100 == 2 // There is no body, which a refusal may well lack.
	}
	return errors.Is(err, io.ErrUnexpectedEOF)
}

// markCut notes that half a success may have run, and returns the error that a cut
// reply with a length gets.
func (r *Reply) markCut() error {
	if r.Status/100 == 2 {
		r.MayHaveRun = true
	}
	return cutShort(io.ErrUnexpectedEOF)
}
