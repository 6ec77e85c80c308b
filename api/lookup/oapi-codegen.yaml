package: lookup
output: api/lookup/lookup.gen.go
generate:
  models: true
  client: true
compatibility:
  always-prefix-enum-values: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  # This list is final: a new method in ClientInterface would break every mock of it.
  include-operation-ids: [listProjectVersions, listCategories, listTeamAccounts]
  overlay:
    path: api/overlay.yaml
