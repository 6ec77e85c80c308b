package state

import "fmt"

func copyPointee[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

// samePointee reports whether a and b are both nil or point to equal values.
func samePointee[T comparable](a, b *T) bool {
	if a == nil || b == nil {
		return a == b
	}
	return *a == *b
}

func showChange[T any](before, after *T) string {
	return show(before) + " -> " + show(after)
}

func show[T any](p *T) string {
	if p == nil {
		return "unset"
	}
	return fmt.Sprintf("%#v", *p)
}
