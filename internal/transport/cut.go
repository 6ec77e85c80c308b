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

// checkForCut returns an error if the connection ended before the reply's JSON did.
func (r *Reply) checkForCut() error {
	if !r.endsWithConnection {
		return nil
	}
	text := bytes.TrimPrefix(r.Body, []byte("\uFEFF"))
	if json.Valid(text) {
		return nil // This spares a whole reply the copy that a Decoder makes.
	}
	isSuccess := r.Status/100 == 2
	err := json.NewDecoder(bytes.NewReader(text)).Decode(&struct{}{})
	isUnfinished := errors.Is(err, io.ErrUnexpectedEOF)
	isMissing := isSuccess && errors.Is(err, io.EOF) // A refusal may well have no body.
	if !isUnfinished && !isMissing {
		return nil
	}
	if isSuccess {
		r.MayHaveRun = true
	}
	return cutShort(io.ErrUnexpectedEOF)
}
