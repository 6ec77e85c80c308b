package document360_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/document360/document360"
)

// Generated clients have these names, so a change of spelling would break programs.
func TestTheReleasedEnumNamesStay(t *testing.T) {
	schemas := loadSpec(t).Components.Schemas
	for _, released := range []struct {
		enum, extension string
		names           []string // by value
	}{
		{"AccessLevel", "x-enum-varnames", []string{"NONE", "CATEGORY", "VERSION", "PROJECT", "LANGUAGE", "ARTICLE", "WORKSPACE"}},
		{"AccessLevel", "x-enumNames", []string{"None", "Category", "Version", "Project", "Language", "Article", "Workspace"}},
		{"SSOUserType", "x-enum-varnames", []string{"NORMAL", "SSO", "INVITED"}},
		{"SSOUserType", "x-enumNames", []string{"Normal", "SSO", "Invited"}},
	} {
		enum := schemas[released.enum].Value
		listed, _ := enum.Extensions[released.extension].([]any)
		require.Len(t, listed, len(enum.Enum), "%s needs a name for each value under %s", released.enum, released.extension)
		nameOf := map[string]any{}
		for i, value := range enum.Enum {
			nameOf[fmt.Sprint(value)] = listed[i]
		}
		for value, name := range released.names {
			assert.Equal(t, name, nameOf[fmt.Sprint(value)], "keep the released name of %s %d under %s", released.enum, value, released.extension)
		}
	}
}

// NSwag reads only x-enumNames, and orval and swagger-typescript-api prefer it. The
// other generators that we tried read x-enum-varnames.
func TestTheSpecsTwoListsOfEnumNamesAgree(t *testing.T) {
	compared := 0
	for name, schema := range loadSpec(t).Components.Schemas {
		names := specNames(schema.Value, "x-enum-varnames")
		assert.Equal(t, names, specNames(schema.Value, "x-enumNames"),
			"openapi.yaml gives %s different x-enum-varnames and x-enumNames: make the lists agree", name)
		compared += len(names)
	}
	assert.Positive(t, compared)
}

// An enum's names stand in the spec, and again in the overlay, which spells them as Go does.
func TestTheOverlayNamesEnumsAsTheSpecDoes(t *testing.T) {
	const path = "api/overlay.yaml"
	schemas := loadSpec(t).Components.Schemas
	enums := overlayNames(t, path)
	assert.NotEmpty(t, enums)
	for enum, names := range enums {
		require.Contains(t, schemas, enum, "%s names the values of a schema that openapi.yaml lacks", path)
		assert.Equal(t, specNames(schemas[enum].Value, "x-enum-varnames"), normalized(names),
			"%s and openapi.yaml give %s different x-enum-varnames: make the lists agree, and run go generate", path, enum)
	}
}

// overlayNames returns the names that an overlay gives each enum, by its schema.
func overlayNames(t *testing.T, path string) map[string][]string {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	var overlay struct {
		Actions []struct {
			Target string
			Update struct {
				Names []string `yaml:"x-enum-varnames"`
			}
		}
	}
	require.NoError(t, yaml.Unmarshal(text, &overlay), path)
	names := map[string][]string{}
	for _, action := range overlay.Actions {
		if action.Update.Names != nil {
			names[strings.TrimPrefix(action.Target, "$.components.schemas.")] = action.Update.Names
		}
	}
	return names
}

// specNames returns the normalized names of an enum's values, if the extension gives any.
func specNames(enum *openapi3.Schema, extension string) []string {
	listed, _ := enum.Extensions[extension].([]any)
	var names []string
	for _, name := range listed {
		names = append(names, fmt.Sprint(name))
	}
	return normalized(names)
}

// normalized drops letter case and underscores, so that GUIDE_CATEGORY equals GuideCategory.
func normalized(names []string) (plain []string) {
	for _, name := range names {
		plain = append(plain, strings.ToLower(strings.ReplaceAll(name, "_", "")))
	}
	return plain
}

// compareEnum checks the generated constants of goType against the spec's values and names.
func compareEnum(t *testing.T, goType reflect.Type, enum *openapi3.Schema) {
	constants := constantsOf(t, goType)
	var values, generatedNames []string
	for _, value := range enum.Enum {
		if value == nil {
			continue // Null is a nil pointer, and has no constant.
		}
		literal := toJSON(t, value)
		values = append(values, literal)
		generatedNames = append(generatedNames, strings.TrimPrefix(constants[literal], goType.Name()))
	}
	if !assert.Equal(t, slices.Sorted(slices.Values(values)), slices.Sorted(maps.Keys(constants)), "%s has other values than the spec: run go generate", goType) {
		return
	}
	if names := specNames(enum, "x-enum-varnames"); names != nil {
		assert.Equal(t, names, normalized(generatedNames),
			"%s has other names than the spec: name each value under x-enum-varnames in openapi.yaml and api/overlay.yaml, and run go generate", goType)
	}
}

// constantsOf returns the name of each constant of a generated type, by its literal.
// It reads the source, since reflection does not show constants.
func constantsOf(t *testing.T, goType reflect.Type) map[string]string {
	module := reflect.TypeFor[document360.Client]().PkgPath()
	folder := strings.TrimPrefix(goType.PkgPath(), module+"/")
	files, err := filepath.Glob(folder + "/*.gen.go")
	require.NoError(t, err)
	require.Len(t, files, 1, "the generated file of %s", goType)
	file, err := parser.ParseFile(token.NewFileSet(), files[0], nil, 0)
	require.NoError(t, err)

	constants := map[string]string{}
	for node := range ast.Preorder(file) {
		declared, ok := node.(*ast.ValueSpec)
		if ok && len(declared.Values) == 1 && types.ExprString(declared.Type) == goType.Name() {
			constants[types.ExprString(declared.Values[0])] = declared.Names[0].Name
		}
	}
	return constants
}
