package transport

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
)

// isCut reports whether the connection ended before the reply's JSON did. net/http
// notices a cut by itself if the reply has a length or comes in chunks. One that ends
// where its connection does always looks whole, so only its JSON can tell.
//
// Where a length or chunks show that the whole reply arrived, broken JSON is no cut, and is
// not retried. But net/http drops the length of a gzipped reply, so one that is not in
// chunks and closes its connection is judged by its JSON too.
func isCut(resp *http.Response, body []byte) bool {
	endsWithConnection := resp.Close && resp.ContentLength < 0 && len(resp.TransferEncoding) == 0
	if !endsWithConnection {
		return false
	}
	text := bytes.TrimPrefix(body, []byte("\uFEFF"))
	if json.Valid(text) {
		return false // This spares a whole reply the copy that a Decoder makes.
	}
	err := json.NewDecoder(bytes.NewReader(text)).Decode(&struct{}{})
	if errors.Is(err, io.EOF) {
		return resp.StatusCode/100 == 2 // There is no body, which a refusal may well lack.
	}
	return errors.Is(err, io.ErrUnexpectedEOF)
}
