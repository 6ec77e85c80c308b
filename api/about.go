// Package api holds the wire types and a bare client for the Document360 v2
// Readers API. It is unofficial, and is generated from openapi.yaml.
//
// The host is https://apihub.document360.io in the EU and
// https://apihub.us.document360.io in the US. The token goes in the api_token header:
//
//	addToken := func(_ context.Context, req *http.Request) error {
//		req.Header.Set("api_token", token)
//		return nil
//	}
//	client, err := api.NewClientWithResponses("https://apihub.document360.io", api.WithRequestEditorFn(addToken))
//
// A failure can arrive with status 200, so check Success as well as the status, as
// the example of [ClientWithResponses.UpdateReaderWithResponse] does.
//
// If a JSON body does not fit its type, as with a 400 whose errors field is an object, a
// method whose name ends in WithResponse returns an error and no response, and so no
// status. To see the status and body of such a reply, use the plain method, such as
// [Client.UpdateReader], which returns the [*net/http.Response]. Close its body.
//
// This client follows no redirect, unless you pass an HTTP client with a CheckRedirect of
// its own, or something other than an [*net/http.Client]. It asks caches to stay out, and
// refuses a reader's update whose groups are nil. Beyond that it checks, retries and paces
// nothing. Package document360 does all that with the same types.
package api

// go doc joins a package's comments in the order of their files' names, so this
// file's name must sort before api.gen.go.
