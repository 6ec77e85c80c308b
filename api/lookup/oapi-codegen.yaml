package: lookup
output: api/lookup/lookup.gen.go
generate:
  models: true
  client: true
compatibility:
  always-prefix-enum-values: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  include-tags: [Lookups]
  overlay:
    path: api/overlay.yaml
