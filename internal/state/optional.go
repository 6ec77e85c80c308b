package state

func copyPointee[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

// SamePointee reports whether a and b are both nil or point to equal values.
func SamePointee[T comparable](a, b *T) bool {
	if a == nil || b == nil {
		return a == b
	}
	return *a == *b
}
