package lookup

import (
	"net/http"

	"github.com/document360/document360/internal/send"
)

// The generator has no option for this step, so go generate rewrites its code to call it.
func do(doer HttpRequestDoer, req *http.Request) (*http.Response, error) { return send.Do(doer, req) }
