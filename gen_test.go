package document360_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
)

func TestTheGeneratedTypesHaveEveryPropertyAndEnumOfTheSpec(t *testing.T) {
	w := typeWalk{t: t, seen: map[typeAndSchema]bool{}}
	for _, item := range loadSpec(t).Paths.Map() {
		for _, op := range item.Operations() {
			w.compareOperation(op)
		}
	}
}

// typeWalk goes down the spec's schemas and the generated types side by side.
type typeWalk struct {
	t    *testing.T
	seen map[typeAndSchema]bool
}

type typeAndSchema struct {
	goType reflect.Type
	schema *openapi3.Schema
}

func (w typeWalk) compareOperation(op *openapi3.Operation) {
	method, ok := generatedMethod(op.OperationID)
	if !ok {
		w.t.Errorf("no generated client has the operation %s: see \"Adding an operation\" in docs/CONTRIBUTING.md", op.OperationID)
		return
	}
	if op.RequestBody != nil {
		body := method.In(method.NumIn() - 2) // The request editors come last.
		w.compare(body, op.RequestBody.Value.Content.Get("application/json").Schema)
	}
	for status, response := range op.Responses.Map() {
		media := response.Value.Content.Get("application/json")
		if media == nil {
			continue
		}
		body, ok := method.Out(0).Elem().FieldByName("JSON" + status)
		if !ok {
			w.t.Errorf("the generated %s lacks the status %s: run go generate", op.OperationID, status)
			continue
		}
		w.compare(body.Type, media.Schema)
	}
}

func generatedMethod(operationID string) (reflect.Type, bool) {
	for _, client := range generatedClients {
		for method := range client.Methods() {
			if strings.EqualFold(method.Name, operationID+"WithResponse") {
				return method.Type, true
			}
		}
	}
	return nil, false
}

func (w typeWalk) compare(goType reflect.Type, ref *openapi3.SchemaRef) {
	if ref.Value.Items != nil {
		ref = ref.Value.Items
	}
	for goType.Kind() == reflect.Pointer || goType.Kind() == reflect.Slice {
		goType = goType.Elem()
	}
	pair := typeAndSchema{goType, ref.Value}
	if w.seen[pair] {
		return
	}
	w.seen[pair] = true
	if len(ref.Value.Enum) > 0 {
		compareEnum(w.t, goType, ref.Value)
	}

	fields := fieldsByProperty(goType)
	for name, property := range ref.Value.Properties {
		fieldType, ok := fields[name]
		if !ok {
			w.t.Errorf("%s has the property %s, which %s lacks: run go generate, or see \"Adding a field\" in docs/CONTRIBUTING.md", ref.Ref, name, goType)
			continue
		}
		w.compare(fieldType, property)
	}
}

func fieldsByProperty(goType reflect.Type) map[string]reflect.Type {
	fields := map[string]reflect.Type{}
	if goType.Kind() != reflect.Struct {
		return fields
	}
	for field := range goType.Fields() {
		property, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		fields[property] = field.Type
	}
	return fields
}
