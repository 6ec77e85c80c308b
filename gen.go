package document360

import _ "embed" // for the contract

//go:generate go tool oapi-codegen -config oapi-codegen.yaml openapi.yaml
//go:generate go tool oapi-codegen -config api/lookup/oapi-codegen.yaml openapi.yaml
//go:generate gofmt -w -r "c.Client.Do(r) -> do(c.Client, r)" api/api.gen.go api/lookup/lookup.gen.go
//go:generate gofmt -w -r "runtime.JSONMarshal(b) -> encodeBody(b)" api/api.gen.go api/lookup/lookup.gen.go

//go:embed openapi.yaml
var spec string

// Spec returns the OpenAPI 3 contract that packages api and lookup are generated
// from, as YAML.
func Spec() []byte { return []byte(spec) }
