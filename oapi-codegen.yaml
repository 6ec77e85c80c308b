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
  overlay:
    path: api/overlay.yaml
