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
  exclude-tags: [Lookups] # A new method in api.ClientInterface would break every mock of it.
  exclude-schemas: [Category] # It refers to itself, so it is not pruned with the tag.
  overlay:
    path: api/overlay.yaml
