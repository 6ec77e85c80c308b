// Package state copies and compares readers, groups and scopes. In a copy a nil
// list stays nil and an empty one empty, as the two differ on the wire.
package state
