// Package api holds the wire types and the bare client, generated from
// openapi.yaml.
//
// The client works alone, but it checks, retries and paces nothing, and leaves
// the api_token header and the success flag to you. Package document360 does
// all that with the same types.
package api
