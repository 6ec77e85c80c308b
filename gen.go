package document360

import _ "embed" // for the contract

//go:generate go tool oapi-codegen -config oapi-codegen.yaml openapi.yaml
//go:generate go tool oapi-codegen -config api/lookup/oapi-codegen.yaml openapi.yaml

//go:embed openapi.yaml
var spec string

// Spec returns the OpenAPI 3 contract that packages api and lookup are generated
// from, as YAML.
func Spec() []byte { return []byte(spec) }
