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
  # This list is final: a new method in ClientInterface would break every mock of it.
  include-operation-ids:
    - listReaders
    - addReader
    - updateReader
    - deleteReader
    - deleteJWTReaders
    - listReaderGroups
    - addReaderGroup
    - getReaderGroup
    - updateReaderGroup
    - deleteReaderGroup
  exclude-schemas: [Category] # It refers to itself, so it is not pruned with its operation.
  overlay:
    path: api/overlay.yaml
