package document360_test

import (
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The schemas of replies are open, so they pass a misspelt property. These tests close a copy.
func TestNoExampleHasAPropertyThatItsSchemaLacks(t *testing.T) {
	assert.NoError(t, validateClosed(t, loadSpec(t)), "mend the example in openapi.yaml, or add the property to its schema")
}

func TestAMisspeltPropertyIsNamedAtAnyDepth(t *testing.T) {
	for _, reply := range []string{
		`{"success":true,"misspelt":1}`,
		`{"success":true,"result":[{"misspelt":1}]}`,
		`{"success":true,"result":[{"access_scope":{"categories":[{"misspelt":1}]}}]}`,
		`{"success":true,"warnings":[{"misspelt":1}]}`,
	} {
		doc := loadSpec(t)
		media := doc.Paths.Value("/v2/Readers").Get.Responses.Status(200).Value.Content.Get("application/json")
		media.Examples["added"] = &openapi3.ExampleRef{Value: openapi3.NewExample(fromJSON[any](t, reply))}
		require.NoError(t, doc.Validate(t.Context(), openapi3.EnableExamplesValidation()), "the spec itself stays open")
		assert.ErrorContains(t, validateClosed(t, doc), `property "misspelt" is unsupported`, reply)
	}
}

// validateClosed closes the schema of each reply in doc, and then validates every example.
func validateClosed(t *testing.T, doc *openapi3.T) error {
	seen := map[*openapi3.SchemaRef]bool{}
	for _, item := range doc.Paths.Map() {
		for _, op := range item.Operations() {
			for _, response := range op.Responses.Map() {
				for _, media := range response.Value.Content {
					closeSchema(media.Schema, seen)
				}
			}
		}
	}
	return doc.Validate(t.Context(), openapi3.EnableExamplesValidation())
}

// closeSchema forbids other properties at any depth, except where the spec says that there may be some.
func closeSchema(ref *openapi3.SchemaRef, seen map[*openapi3.SchemaRef]bool) {
	if ref == nil || seen[ref] {
		return
	}
	seen[ref] = true

	schema := ref.Value
	others := &schema.AdditionalProperties
	if others.Has == nil && others.Schema == nil {
		others.Has = new(false)
	}
	closeSchema(others.Schema, seen)
	closeSchema(schema.Items, seen)
	for _, property := range schema.Properties {
		closeSchema(property, seen)
	}
}
