// Package document360 is an unofficial client for the Document360 v2 Readers
// API. It was checked against the vendor's documents and a fake, not against
// the live service.
//
// The service's updates replace: whatever a request leaves out is lost. To
// change part of a reader, use [Client.EditReader]; for many readers,
// [Client.PlanEdits] and [Client.Apply]; for a group's members,
// [Client.AddGroupMembers] and [Client.RemoveGroupMembers]. They read first and
// keep the rest.
//
// A [Client] paces itself to the token's quota and retries what is safe to
// retry, so share one among goroutines. The wire types are in package api, and
// package document360test has a fake service for tests.
package document360
