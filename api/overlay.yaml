overlay: 1.0.0
info:
  title: Go-only hints, kept out of the shared contract
  version: 1.0.0
actions:
  - description: Name the enum values as Go does. An update appends to a list, so the old names go first.
    target: $.components.schemas['AccessLevel','SSOUserType']['x-enum-varnames']
    remove: true
  - target: $.components.schemas.AccessLevel
    update:
      x-enum-varnames: [None, Category, Version, Project, Language, Article, Workspace]
  - target: $.components.schemas.SSOUserType
    update:
      x-enum-varnames: [Normal, SSO, Invited]

  - description: Make the scope a pointer, so that a forgotten one is nil rather than "no access".
    target: $.components.schemas.*.required[?(@ == 'access_scope')]
    remove: true

  - description: Say how to build a scope, and what its zero value is.
    target: $.components.schemas.AccessScope
    update:
      description: |-
        A group's grants, or a reader's own. It replaces the current scope whole.
        Above level 0, a reader's own scope may replace what their groups grant.

        Build one with document360.CategoryAccess and its like. The safe client refuses
        a scope whose lists do not fit its level, and the zero value, which has no level.
        No access differs from the zero value in that its Categories is empty and not nil.

  - description: Read and write one scope type, so that a scope can go back as it came.
    target: $.components.schemas['Reader','ReaderGroup'].properties.access_scope
    update:
      $ref: '#/components/schemas/AccessScope'

  - description: Omit an unset value instead of sending null.
    target: $.components.schemas['UpdateReaderRequest','AddReaderRequest','AddReaderGroupRequest','UpdateReaderGroupRequest'].properties[?(@.type != 'array' && @.nullable == true)]
    update:
      x-omitempty: true

  - description: Omit a nil list and send an empty one. The two mean different things.
    target: $.components.schemas['AccessScope','AddReaderRequest','AddReaderGroupRequest','UpdateReaderGroupRequest'].properties[?(@.type == 'array')]
    update:
      x-go-type-skip-optional-pointer: true
      x-omitempty: false
      x-omitzero: true

  - description: Keep the empty list that tells "no access" from the zero value off the wire.
    target: $.components.schemas.AccessScope.properties.categories
    update:
      x-omitempty: true
      x-omitzero: false

  - description: Use plain values in replies, where absent and empty mean the same.
    target: $.components.schemas['Reader','ReaderGroup','Envelope','IDEnvelope','ReaderListEnvelope','ReaderGroupListEnvelope','ErrorDetail','WarningDetail','InformationDetail'].properties[?(@.type)]
    update:
      x-go-type-skip-optional-pointer: true
      x-omitempty: false
  - target: $.components.schemas['ProjectVersion','Language','Category','TeamAccount','ProjectVersionListEnvelope','CategoryListEnvelope','TeamAccountListEnvelope'].properties[?(@.type)]
    update:
      x-go-type-skip-optional-pointer: true
      x-omitempty: false
  - target: $.components.schemas['ErrorList','WarningList','InformationList','ExtensionData']
    update:
      x-go-type-skip-optional-pointer: true
      x-omitempty: false

  - description: List groups as values, like readers.
    target: $.components.schemas.ReaderGroup.nullable
    remove: true

  - description: Offer a time.Time. time.go also reads one without a zone.
    target: $.components.schemas.Reader.properties.last_login_at
    update:
      format: date-time
      description: The last sign-in, or the zero time if there was none.
      x-omitzero: true

  - description: Keep the address a string.
    target: $.components.schemas.AddReaderRequest.properties.email_id.format
    remove: true

  - target: $.paths.*.delete.parameters[?(@.name == 'emailIds')]
    update:
      x-go-name: EmailIDs
