// Package send keeps a request from leaking, for the safe client and the generated ones alike.
package send

import (
	"errors"
	"net/http"
	"net/url"
	"strings"
)

// Doer is an [*http.Client], or whatever a caller has put in its place.
type Doer interface {
	Do(*http.Request) (*http.Response, error)
}

// Do sends req past any cache, follows no redirect unless an [*http.Client] has a
// CheckRedirect of its own, and keeps the query out of its error.
func Do(doer Doer, req *http.Request) (*http.Response, error) {
	// A shared cache does not know that api_token is a credential. It would give one
	// token's reply to another, and an edit would write an old reply back.
	req.Header.Set("Cache-Control", "no-cache, no-store")
	resp, err := withoutRedirects(doer).Do(req)
	dropQuery(err)
	return resp, err
}

// withoutRedirects leaves the caller's client as it is. Following a redirect would
// hand the token to another host, and turn a write into a GET.
func withoutRedirects(doer Doer) Doer {
	client, ok := doer.(*http.Client)
	if !ok || client.CheckRedirect != nil {
		return doer
	}
	stays := *client
	stays.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &stays
}

// dropQuery changes each URL within err, since a query holds people's addresses.
// There are two if the client's transport has a client inside.
func dropQuery(err error) {
	for {
		urlErr, ok := errors.AsType[*url.Error](err)
		if !ok {
			return
		}
		urlErr.URL, _, _ = strings.Cut(urlErr.URL, "?")
		err = urlErr.Err
	}
}
