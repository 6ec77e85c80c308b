extends: [recommended-strict] # the recommended rules, with warnings as errors

rules:
  info-license: off # The project has not chosen a licence.

  rule/operation-id:
    subject: {type: Operation}
    assertions: {required: [operationId]}

  rule/shared-error-responses:
    subject: {type: Responses}
    assertions: {required: ['400', '401', '403', '404', '429', '500', '503']}

  rule/error-responses-are-references:
    subject: {type: Responses, property: ['401', '403', '404', '429', '500', '503']}
    assertions: {ref: '/^#\/components\/responses\//'}

  rule/property-description:
    subject: {type: Schema, property: description}
    where:
      - subject: {type: SchemaProperties}
        assertions: {defined: true}
    assertions: {defined: true, nonEmpty: true}

  rule/schema-description: # covers the properties that refer to a named schema
    subject: {type: Schema, property: description}
    where:
      - subject: {type: NamedSchemas}
        assertions: {defined: true}
    assertions: {defined: true, nonEmpty: true}
