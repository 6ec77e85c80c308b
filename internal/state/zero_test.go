package state_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

// An empty text may be left out of a request, but false and 0 are values like any other.

const zeroAdvice = `see "A boolean or a number" in docs/CONTRIBUTING.md`

func TestFalseAndZeroAreWrittenBack(t *testing.T) {
	checkZeroSent(t, func(read api.Reader) api.UpdateReaderRequest {
		current := state.Of(state.CopyReader(read))
		return state.ReaderBody(read, state.CompleteReader(current, current))
	})
	checkZeroSent(t, func(read api.ReaderGroup) api.UpdateReaderGroupRequest {
		current := state.OfGroup(state.CopyGroup(read))
		hasAll := func(string) bool { return true }
		return state.GroupBody(state.CompleteGroup(current, current), hasAll)
	})
	checkZeroSent(t, func(read api.AccessScope) api.AccessScope { return *state.CopyScope(&read) })
}

func TestAMissingValueIsNotReadAsFalseOrZero(t *testing.T) {
	checkNilIfMissing[api.Reader, api.UpdateReaderRequest](t)
	checkNilIfMissing[api.ReaderGroup, api.UpdateReaderGroupRequest](t)
}

// checkZeroSent gets a function that makes the request to write a read back unchanged.
func checkZeroSent[R, U any](t *testing.T, writeBack func(R) U) {
	for _, f := range booleansAndNumbers[R, U](t) {
		read := sample[R](t)
		f.empty(&read)
		zero := toJSON(t, f.in(&read).Interface())
		if !strings.Contains(toJSON(t, writeBack(read)), toJSON(t, f.property)+":"+zero) {
			t.Errorf("%s is left out of the request when it was read as %s: %s", f.label, zero, zeroAdvice)
		}
	}
}

func checkNilIfMissing[R, U any](t *testing.T) {
	read := sample[R](t)
	for _, f := range booleansAndNumbers[R, U](t) {
		if f.in(&read).Kind() != reflect.Pointer {
			t.Errorf("%s cannot be told from false or 0 when the read lacks it: %s", f.label, zeroAdvice)
		}
	}
}

// booleansAndNumbers returns those of U's fields, at any depth, that R has too.
func booleansAndNumbers[R, U any](t *testing.T) (fields []field) {
	read := sample[R](t)
	for _, f := range fieldsOf[U]() {
		value := reflect.Indirect(f.in(&read))
		if value.Kind() == reflect.Bool || value.CanInt() || value.CanUint() || value.CanFloat() {
			fields = append(fields, f)
		}
	}
	return fields
}
