package api

import (
	"encoding/json"
	"errors"
	"net/http"

	"github.com/document360/document360/internal/send"
)

// The generator has no option for these two steps, so go generate rewrites its code to call them.

func do(doer HttpRequestDoer, req *http.Request) (*http.Response, error) { return send.Do(doer, req) }

// encodeBody does not use the generator's runtime, whose codec any part of a program
// can replace. Under json/v2, for one, an empty name would be left out and so not cleared.
func encodeBody(body any) ([]byte, error) {
	if update, ok := body.(UpdateReaderRequest); ok && update.AssociatedReaderGroups == nil {
		// It would go out as null, which the vendor says removes every group.
		return nil, errors.New("associated_reader_groups is nil: pass the groups to keep, or an empty slice to remove them all")
	}
	return json.Marshal(body)
}
