package: api
output: api/api.gen.go
generate:
  models: true
  client: true
compatibility:
  always-prefix-enum-values: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  additional-initialisms: [SSO, JWT]
  include-tags: [Readers, Groups]
  exclude-schemas: [Category] # It refers to itself, so it is not pruned with its operation.
  overlay:
    path: api/overlay.yaml
