package state_test

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

// field is a field of a generated type, or of a struct within it.
type field struct {
	label    string   // such as AccessScope.Categories.CategoryID
	property string   // its name in JSON
	path     []string // the Go names that lead to it, its own last
}

// fieldsOf walks T to any depth. It stops at a scope within T, which has tests of its own.
func fieldsOf[T any]() []field {
	root := reflect.TypeFor[T]()
	return fieldsBelow(field{label: root.Name()}, root)
}

func fieldsBelow(parent field, owner reflect.Type) (fields []field) {
	for f := range owner.Fields() {
		property, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		own := field{label: parent.label + "." + f.Name, property: property, path: append(slices.Clone(parent.path), f.Name)}
		fields = append(fields, own)

		inner := f.Type
		for inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Slice {
			inner = inner.Elem()
		}
		if inner.Kind() == reflect.Struct && inner != reflect.TypeFor[time.Time]() && inner != reflect.TypeFor[api.AccessScope]() {
			fields = append(fields, fieldsBelow(own, inner)...)
		}
	}
	return fields
}

// in returns the field of what root points to, through the first entry of each
// list on the way. The result is invalid if root has no such field.
func (f field) in(root any) reflect.Value {
	v := reflect.ValueOf(root)
	for _, name := range f.path {
		for v.Kind() == reflect.Pointer || v.Kind() == reflect.Slice {
			v = inside(v)
		}
		if v.Kind() != reflect.Struct {
			return reflect.Value{}
		}
		v = v.FieldByName(name)
	}
	return v
}

// inside returns what a pointer points to, or a list's first entry, if there is one.
func inside(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Pointer {
		return v.Elem()
	}
	if v.Len() == 0 {
		return reflect.Value{}
	}
	return v.Index(0)
}

// isSet reports whether the field holds more than an empty value.
func (f field) isSet(root any) bool {
	v := reflect.Indirect(f.in(root))
	if v.Kind() == reflect.Slice || v.Kind() == reflect.Map {
		return v.Len() > 0
	}
	return v.IsValid() && !v.IsZero()
}

// empty makes the field's value empty, and keeps a pointer to it.
func (f field) empty(root any) { reflect.Indirect(f.in(root)).SetZero() }

// isAlike compares the field as JSON, since a read has a plain value where a request has a pointer.
func (f field) isAlike(t *testing.T, a, b any) bool {
	return f.isSet(a) && f.isSet(b) && toJSON(t, f.in(a).Interface()) == toJSON(t, f.in(b).Interface())
}

// isShared reports whether a change to the field in a could show in b.
func (f field) isShared(a, b any) bool {
	x, y := f.in(a), f.in(b)
	for x.Kind() == y.Kind() && (x.Kind() == reflect.Pointer || x.Kind() == reflect.Slice) {
		if !x.IsNil() && x.Pointer() == y.Pointer() {
			return true
		}
		x, y = inside(x), inside(y)
	}
	return x.Kind() == reflect.Map && y.Kind() == reflect.Map && !x.IsNil() && x.Pointer() == y.Pointer()
}

func toJSON(t *testing.T, value any) string {
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return string(text)
}

var loadSpec = sync.OnceValues(func() (*openapi3.T, error) { return openapi3.NewLoader().LoadFromData(document360.Spec()) })

// sample returns a new T with every field set, from the spec's schema of the same name.
func sample[T any](t *testing.T) T { return sampleFrom[T](t, reflect.TypeFor[T]().Name()) }

func sampleFrom[T any](t *testing.T, schema string) (value T) {
	doc, err := loadSpec()
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal([]byte(toJSON(t, sampleJSON(doc.Components.Schemas[schema].Value))), &value))
	for _, f := range fieldsOf[T]() {
		if !f.isSet(&value) {
			t.Fatalf("%s is not read from the schema %s: give it the property %s with an example that is not empty, or run go generate", f.label, schema, f.property)
		}
	}
	return value
}

// sampleJSON prefers the spec's own example, which fits any pattern or format.
func sampleJSON(schema *openapi3.Schema) any {
	switch {
	case schema.Type.Is("boolean"):
		return true
	case len(schema.Enum) > 0:
		return schema.Enum[len(schema.Enum)-1] // The first may be zero.
	case schema.Example != nil:
		return schema.Example
	case schema.Type.Is("string"):
		return "text"
	case schema.Type.Is("array"):
		return []any{sampleJSON(schema.Items.Value)}
	case schema.Type.Is("object"):
		return sampleObject(schema)
	}
	return 1
}

func sampleObject(schema *openapi3.Schema) map[string]any {
	object := map[string]any{}
	for name, property := range schema.Properties {
		object[name] = sampleJSON(property.Value)
	}
	return object
}
