// Package lookup holds the wire types and the bare client for the three listings
// that give the IDs of versions, categories and team accounts. It is generated
// from openapi.yaml, and like package api it follows no redirect, retries and paces nothing, and
// only its plain methods give the status of a reply whose JSON does not fit its type.
package lookup
