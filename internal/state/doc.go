// Package state knows each field of a reader, a group and a scope: how to carry it
// from a read into an update, and how to copy, compare and show it. Its tests fail
// for a field of the generated types that it does not handle.
//
// In a copy a nil list stays nil and an empty one empty, as the two differ on the wire.
package state
