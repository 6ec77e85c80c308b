openapi: 3.0.3
info:
  title: Document360 Readers API (unofficial)
  version: 2.0.0
  description: |
    Readers are the people allowed into a private Document360 knowledge base.
    This is an unofficial contract for the v2 operations that manage them, and
    for three that look up the IDs which those need. It was written from the
    vendor's documents and has not been checked against the live service.

    - **Updates replace.** Read a reader or a group first, and send back what
      must stay.
    - **Check `success`.** A call worked only if the status is 2xx and `success`
      is true. A failure can arrive with status 200.
    - **Mind the quota.** A token gets 60 or 100 requests a minute, by plan.
    - **Expect new fields** in any reply. IDs are opaque strings, not UUIDs.

servers:
  - url: https://apihub.document360.io
    description: EU data centre, the default
  - url: https://apihub.us.document360.io
    description: US data centre
  - url: https://apihub.{private_hosting}.document360.io
    description: Private hosting
    variables:
      private_hosting:
        default: domain
        description: The subdomain of your private installation.

security:
  - api_token: []

tags:
  - name: Readers
    description: People who may sign in to the knowledge base.
  - name: Groups
    description: Named sets of readers that share an access scope.
  - name: Lookups
    description: Where the IDs of versions, categories and team accounts come from. Only the fields that granting access needs are described.

paths:
  /v2/Readers:
    get:
      operationId: listReaders
      tags: [Readers]
      summary: List readers
      description: >-
        Returns up to 5,000 readers a page. No operation gets one reader, so
        this is how to learn a reader's ID, groups and scope. The envelope is an
        assumption: the vendor shows a single bare reader here.
      parameters:
        - $ref: '#/components/parameters/Page'
        - name: searchEmail
          in: query
          description: Keeps the readers whose address contains this text, in any letter case.
          schema: {type: string}
          example: peterjone@mail.com
      responses:
        '200':
          description: One page of readers.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/ReaderListEnvelope'}
              examples:
                readerPage: {$ref: '#/components/examples/ReaderPage'}
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}
    post:
      operationId: addReader
      tags: [Readers]
      summary: Add a reader
      description: >-
        Creates a reader and returns the new ID. The service emails the person an
        invitation, which only an SSO add can skip. Repeating the call after a 5xx
        or a lost reply can create a duplicate, so look for the reader first.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/AddReaderRequest'}
            examples:
              newReader: {$ref: '#/components/examples/NewReader'}
      responses:
        '200':
          description: The new ID, provided that `success` is true.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/IDEnvelope'}
              examples:
                added: {$ref: '#/components/examples/Added'}
        '400':
          description: The service refused the request. `errors` says why.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                missingInviter: {$ref: '#/components/examples/MissingInviter'}
                missingEmail: {$ref: '#/components/examples/MissingEmail'}
                missingScope: {$ref: '#/components/examples/MissingScope'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}

  /v2/Readers/{readerId}:
    parameters:
      - name: readerId
        in: path
        required: true
        description: The `reader_id` from the listing. For an invited SSO reader, it names the invitation.
        schema: {type: string, minLength: 1}
        example: 91b70808-3d15-45e0-a641-f03e2a0b0efd
    put:
      operationId: updateReader
      tags: [Readers]
      summary: Update a reader
      description: >-
        Replaces the reader's groups and access scope, and sets the names. The
        reader loses every group and grant that the request leaves out. v2 has no
        field for the portal's denials and single-article grants, and whether an
        update keeps them is not known.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/UpdateReaderRequest'}
            examples:
              none: {$ref: '#/components/examples/UpdateNone'}
              article: {$ref: '#/components/examples/UpdateArticle'}
              category: {$ref: '#/components/examples/UpdateCategory'}
              language: {$ref: '#/components/examples/UpdateLanguage'}
              project: {$ref: '#/components/examples/UpdateProject'}
              version: {$ref: '#/components/examples/UpdateVersion'}
      responses:
        '200':
          description: Done, provided that `success` is true.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                done: {$ref: '#/components/examples/Done'}
        '400':
          description: The service refused the request. `errors` says why.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                invalidReader: {$ref: '#/components/examples/InvalidReader'}
                missingScope: {$ref: '#/components/examples/MissingScope'}
                missingGroups: {$ref: '#/components/examples/MissingGroups'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}
    delete:
      operationId: deleteReader
      tags: [Readers]
      summary: Delete a reader
      description: >-
        Removes the reader from the project, which cannot be undone. Assume that
        the person can return through self-registration or automatic assignment at
        an SSO sign-in, if the project has either. An unknown ID gets a 400.
      responses:
        '200':
          description: Done, provided that `success` is true.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                done: {$ref: '#/components/examples/Done'}
        '400':
          description: The service refused the request. `errors` says why.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                invalidReader: {$ref: '#/components/examples/InvalidReader'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}

  /v2/Readers/JWT:
    delete:
      operationId: deleteJWTReaders
      tags: [Readers]
      summary: Delete JWT readers
      description: Removes readers who sign in with a JSON Web Token, by email address.
      parameters:
        - name: emailIds
          in: query
          required: true
          description: >-
            The addresses, one parameter each. Required here because the vendor
            does not say what a call without any would delete.
          style: form
          explode: true
          schema:
            type: array
            minItems: 1
            items: {type: string, minLength: 1}
          example: [peterjone@mail.com]
      responses:
        '200':
          description: Done, provided that `success` is true.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                done: {$ref: '#/components/examples/Done'}
        '400':
          description: The service refused the request. `errors` says why.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                jwtFailure: {$ref: '#/components/examples/JWTFailure'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}

  /v2/Readers/groups:
    get:
      operationId: listReaderGroups
      tags: [Groups]
      summary: List reader groups
      description: Returns up to 5 groups a page.
      parameters:
        - $ref: '#/components/parameters/Page'
        - name: excludeReaders
          in: query
          description: Leaves the members out of each group.
          schema: {type: boolean, default: false}
      responses:
        '200':
          description: One page of groups.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/ReaderGroupListEnvelope'}
              examples:
                groupPage: {$ref: '#/components/examples/GroupPage'}
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}
    post:
      operationId: addReaderGroup
      tags: [Groups]
      summary: Add a reader group
      description: Creates a group and returns the new ID. No two groups may share a title.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/AddReaderGroupRequest'}
            examples:
              newGroup: {$ref: '#/components/examples/NewGroup'}
      responses:
        '200':
          description: The new ID, provided that `success` is true.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/IDEnvelope'}
              examples:
                added: {$ref: '#/components/examples/Added'}
        '400':
          description: The service refused the request. `errors` says why.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                missingTitle: {$ref: '#/components/examples/MissingTitle'}
                missingScope: {$ref: '#/components/examples/MissingScope'}
                duplicateTitle: {$ref: '#/components/examples/DuplicateTitle'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}

  /v2/Readers/groups/{groupId}:
    parameters:
      - name: groupId
        in: path
        required: true
        description: The `reader_group_id` from the listing.
        schema: {type: string, minLength: 1}
        example: 047ec4da-d8d3-4bfe-ae83-fff9f4e1f6ae
    get:
      operationId: getReaderGroup
      tags: [Groups]
      summary: Get a reader group
      description: >-
        Returns the group with up to 5,000 of its members a page. Collect every
        page before you send the members back in an update.
      parameters:
        - $ref: '#/components/parameters/Page'
      responses:
        '200':
          description: The group, with one page of its members.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/ReaderGroupEnvelope'}
              examples:
                group: {$ref: '#/components/examples/Group'}
        '400':
          description: The service refused the request. `errors` says why.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                invalidGroup: {$ref: '#/components/examples/InvalidGroup'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}
    put:
      operationId: updateReaderGroup
      tags: [Groups]
      summary: Update a reader group
      description: >-
        Replaces the title and the access scope. A member list that is sent
        replaces the current one, so whoever is missing from it leaves the group.
        v2 has no field for the portal's denials and single-article grants, and
        whether an update keeps them is not known.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/UpdateReaderGroupRequest'}
            examples:
              renamedGroup: {$ref: '#/components/examples/RenamedGroup'}
      responses:
        '200':
          description: Done, provided that `success` is true.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                groupUpdated: {$ref: '#/components/examples/GroupUpdated'}
        '400':
          description: The service refused the request. `errors` says why.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                invalidGroup: {$ref: '#/components/examples/InvalidGroup'}
                missingTitle: {$ref: '#/components/examples/MissingTitle'}
                missingScope: {$ref: '#/components/examples/MissingScope'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}
    delete:
      operationId: deleteReaderGroup
      tags: [Groups]
      summary: Delete a reader group
      description: >-
        Removes the group from the project, which cannot be undone. Its members
        stay readers, and keep only their own scope and their other groups. An
        unknown ID gets a 400.
      responses:
        '200':
          description: Done, provided that `success` is true.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                done: {$ref: '#/components/examples/Done'}
        '400':
          description: The service refused the request. `errors` says why.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Envelope'}
              examples:
                invalidGroup: {$ref: '#/components/examples/InvalidGroup'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}

  /v2/ProjectVersions:
    get:
      operationId: listProjectVersions
      tags: [Lookups]
      summary: List project versions
      description: Returns every version with its languages, in one reply. The portal calls a version a workspace.
      responses:
        '200':
          description: All versions.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/ProjectVersionListEnvelope'}
              examples:
                versions: {$ref: '#/components/examples/Versions'}
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}

  /v2/ProjectVersions/{projectVersionId}/categories:
    get:
      operationId: listCategories
      tags: [Lookups]
      summary: List the categories of a version
      description: Returns the whole tree of categories in one language, in one reply.
      parameters:
        - name: projectVersionId
          in: path
          required: true
          description: The `id` from the listing of versions.
          schema: {type: string, minLength: 1}
          example: rfb5c7e-fcbe-4797-b144-1a7ca2508f3
        - name: langCode
          in: query
          description: The `code` of one of the version's languages. Without it, the version's default applies.
          schema: {type: string}
          example: en
        - name: excludeArticles
          in: query
          description: Leaves out each category's articles, which this contract does not describe.
          schema: {type: boolean}
          example: true
      responses:
        '200':
          description: The top categories, each with those below it.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/CategoryListEnvelope'}
              examples:
                categories: {$ref: '#/components/examples/Categories'}
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}

  /v2/Teams:
    get:
      operationId: listTeamAccounts
      tags: [Lookups]
      summary: List team accounts
      description: >-
        Returns the people who work in the portal. The service may give fewer
        than `take`, so raise `skip` by the number received until a page is empty.
      parameters:
        - name: skip
          in: query
          description: How many accounts to pass over.
          schema: {type: integer, format: int32, minimum: 0, default: 0}
        - name: take
          in: query
          description: How many accounts to ask for. The vendor states no maximum.
          schema: {type: integer, format: int32, minimum: 1, default: 20}
      responses:
        '200':
          description: One page of team accounts.
          headers:
            X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/TeamAccountListEnvelope'}
              examples:
                teamPage: {$ref: '#/components/examples/TeamPage'}
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooManyRequests'}
        '500': {$ref: '#/components/responses/InternalServerError'}
        '503': {$ref: '#/components/responses/ServiceUnavailable'}

components:
  securitySchemes:
    api_token:
      type: apiKey
      in: header
      name: api_token
      description: >-
        Create a v2 token under Settings > Knowledge base portal > API keys. That
        page calls them "API tokens (v2)", and leads with v3's keys, which do not
        work here. A token works in one region only, and may be limited to some
        HTTP methods.

  parameters:
    Page:
      name: offSet
      in: query
      description: >-
        The page number, from 1, and not a count of items to skip. A short page
        may not be the last, so go on until one is empty.
      schema: {type: integer, format: int32, minimum: 1, default: 1}

  headers:
    RateLimitRemaining:
      description: Requests left in the current window.
      schema: {type: integer, example: 99}
    RateLimitLimit:
      description: Requests allowed in one window. Sent only once the quota is spent.
      schema: {type: integer, example: 100}
    RateLimitReset:
      description: Seconds until requests are allowed again. Sent only once the quota is spent.
      schema: {type: integer, example: 42}
    RetryAfter:
      description: Seconds to wait, or an HTTP date. The vendor does not promise this header.
      schema: {type: string, example: '42'}

  responses:
    BadRequest:
      description: The service refused the request. `errors` says why.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Envelope'}
          examples:
            failure: {$ref: '#/components/examples/Failure'}
    Unauthorized:
      description: The token is missing, wrong, or from another region.
      content:
        text/plain:
          schema: {type: string}
          example: Invalid API token
    Forbidden:
      description: The token may not do this. The body may not be JSON.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Envelope'}
          examples:
            failure: {$ref: '#/components/examples/Failure'}
    NotFound:
      description: Nothing is at this address. The body may not be JSON.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Envelope'}
          examples:
            failure: {$ref: '#/components/examples/Failure'}
    TooManyRequests:
      description: The quota is spent and the request did not run. The body may not be JSON.
      headers:
        X-RateLimit-Remaining: {$ref: '#/components/headers/RateLimitRemaining'}
        X-RateLimit-Limit: {$ref: '#/components/headers/RateLimitLimit'}
        X-RateLimit-Reset: {$ref: '#/components/headers/RateLimitReset'}
        Retry-After: {$ref: '#/components/headers/RetryAfter'}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Envelope'}
          examples:
            failure: {$ref: '#/components/examples/Failure'}
    InternalServerError:
      description: The service failed. A write may or may not have run. The body may not be JSON.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Envelope'}
          examples:
            failure: {$ref: '#/components/examples/Failure'}
    ServiceUnavailable:
      description: The service is down for now. The body may not be JSON.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Envelope'}
          examples:
            failure: {$ref: '#/components/examples/Failure'}

  schemas:
    # Access

    AccessLevel:
      type: integer
      format: int32
      description: |
        How much of the knowledge base a scope grants. Public content stays readable at every level.

        - `0` None: no grant. A group, or an article granted in the portal, may still open content.
        - `1` Category: what `categories` lists.
        - `2` Version: what `project_versions` lists.
        - `3` Project: the whole project, except what the portal denies or blocks from inheriting access.
        - `4` Language: what `languages` lists.
        - `5` Article: chosen articles.
        - `6` Workspace: chosen workspaces.

        We read the vendor's manual to say that among a reader's groups the widest access wins,
        which is not the highest number. That is about grants alone: a denial beats inherited
        access, and a group can carry one. So assume that joining a group can close content,
        and that leaving or deleting one can open it.

        v2 has no list for levels 5 and 6, so writing one back may lose its grants.
      enum: [0, 1, 2, 3, 4, 5, 6]
      x-enum-varnames: [NONE, CATEGORY, VERSION, PROJECT, LANGUAGE, ARTICLE, WORKSPACE]
      x-enumNames: [None, Category, Version, Project, Language, Article, Workspace]
      example: 3

    SSOUserType:
      type: integer
      format: int32
      description: |
        How the reader signs in.

        - `0` Normal: without single sign-on.
        - `1` SSO: with single sign-on.
        - `2` Invited: invited to single sign-on, and not yet signed in.
      enum: [0, 1, 2]
      x-enum-varnames: [NORMAL, SSO, INVITED]
      x-enumNames: [Normal, SSO, Invited]
      example: 0

    AccessScope:
      type: object
      description: >-
        A group's grants, or a reader's own. It replaces the current scope whole.
        Above level 0, a reader's own scope may replace what their groups grant.
        We assume that the level alone decides which list counts, and that the service ignores the others.
      additionalProperties: false
      required: [access_level]
      properties:
        access_level: {$ref: '#/components/schemas/AccessLevel'}
        categories:
          type: array
          nullable: true
          description: The open categories. Level 1 needs at least one.
          items: {$ref: '#/components/schemas/CategoryScope'}
        project_versions:
          type: array
          nullable: true
          description: >-
            The IDs of the open versions. The vendor says that level 2 needs
            them, yet its own example sends null.
          items: {type: string, minLength: 1}
          example: [e3f5c7e-fcbe-4797-b144-1a7ca2508f5d]
        languages:
          type: array
          nullable: true
          description: The open languages. Level 4 needs at least one.
          items: {$ref: '#/components/schemas/LanguageScope'}

    CategoryScope:
      type: object
      description: >-
        One category, in one language of one version. The grant also opens its
        sub-categories, later ones too, if the project was created after 1 June 2026
        or has migrated to inherited permissions. Otherwise it opens none of them.
      additionalProperties: false
      required: [project_version_id, category_id, language_code]
      properties:
        project_version_id:
          type: string
          minLength: 1
          description: The version that holds the category.
          example: e3f5c7e-fcbe-4797-b144-1a7ca2508f5d
        category_id:
          type: string
          minLength: 1
          description: The category to open.
          example: fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e
        language_code:
          type: string
          minLength: 1
          description: The language to open it in.
          example: en

    LanguageScope:
      type: object
      description: One language of one version.
      additionalProperties: false
      required: [project_version_id, language_code]
      properties:
        project_version_id:
          type: string
          minLength: 1
          description: The version that holds the language.
          example: e3f5c7e-fcbe-4797-b144-1a7ca2508f5d
        language_code:
          type: string
          minLength: 1
          description: The language to open.
          example: en

    # Replies promise less than requests demand, so their scope has schemas of its own.

    GrantedScope:
      type: object
      nullable: true
      description: A group's current grants, or a reader's own. If it or its level is missing, the access is unknown.
      properties:
        access_level: {$ref: '#/components/schemas/AccessLevel'}
        categories:
          type: array
          nullable: true
          description: The open categories, at level 1.
          items: {$ref: '#/components/schemas/GrantedCategory'}
        project_versions:
          type: array
          nullable: true
          description: The IDs of the open versions, at level 2.
          items: {type: string}
          example: [e3f5c7e-fcbe-4797-b144-1a7ca2508f5d]
        languages:
          type: array
          nullable: true
          description: The open languages, at level 4.
          items: {$ref: '#/components/schemas/GrantedLanguage'}

    GrantedCategory:
      type: object
      description: One open category.
      properties:
        project_version_id:
          type: string
          nullable: true
          description: The version that holds the category.
          example: e3f5c7e-fcbe-4797-b144-1a7ca2508f5d
        category_id:
          type: string
          nullable: true
          description: The open category.
          example: fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e
        language_code:
          type: string
          nullable: true
          description: The language it is open in.
          example: en

    GrantedLanguage:
      type: object
      description: One open language.
      properties:
        project_version_id:
          type: string
          nullable: true
          description: The version that holds the language.
          example: e3f5c7e-fcbe-4797-b144-1a7ca2508f5d
        language_code:
          type: string
          nullable: true
          description: The open language.
          example: en

    # Readers

    Reader:
      type: object
      description: A person allowed into the knowledge base.
      properties:
        reader_id:
          type: string
          nullable: true
          description: Names the reader in updates, deletes and groups.
          example: 91b70808-3d15-45e0-a641-f03e2a0b0efd
        first_name:
          type: string
          nullable: true
          description: The given name.
          example: Peter
        last_name:
          type: string
          nullable: true
          description: The family name.
          example: Jone
        email:
          type: string
          nullable: true
          description: The address on record, which may be empty or malformed.
          example: peterjone@mail.com
        access_scope: {$ref: '#/components/schemas/GrantedScope'}
        associated_reader_groups:
          type: array
          nullable: true
          description: The IDs of the reader's groups.
          items: {type: string}
          example: [047ec4da-d8d3-4bfe-ae83-fff9f4e1f6ae]
        is_invite_sso_user:
          type: boolean
          description: True while an invitation to single sign-on is still open.
          example: false
        last_login_at:
          type: string
          nullable: true
          description: >-
            The last sign-in as an ISO 8601 time, or null if there was none. It
            may lack a zone, which means UTC, so it is not declared a `date-time`.
          example: '2025-02-03T09:15:00Z'

    UpdateReaderRequest:
      type: object
      description: The state that a reader is to have.
      additionalProperties: false
      required: [associated_reader_groups, access_scope]
      properties:
        first_name:
          type: string
          nullable: true
          description: The given name. We assume that leaving it out keeps it, as the vendor says of v3.
          example: Peter
        last_name:
          type: string
          nullable: true
          description: The family name. We assume that leaving it out keeps it, as the vendor says of v3.
          example: Jone
        associated_reader_groups:
          type: array
          description: The IDs of every group the reader is to be in. An empty list removes them all.
          items: {type: string, minLength: 1}
          example: [047ec4da-d8d3-4bfe-ae83-fff9f4e1f6ae]
        access_scope: {$ref: '#/components/schemas/AccessScope'}
        is_invitation_id:
          type: boolean
          description: True when the ID in the path is that of an SSO reader who has never signed in.
          example: false
        sso_user_type: {$ref: '#/components/schemas/SSOUserType'}

    AddReaderRequest:
      type: object
      description: A reader to create.
      additionalProperties: false
      required: [email_id, invited_by, access_scope]
      properties:
        first_name:
          type: string
          nullable: true
          description: The given name.
          example: Peter
        last_name:
          type: string
          nullable: true
          description: The family name.
          example: Jone
        email_id:
          type: string
          minLength: 1
          format: email
          description: The address that the reader signs in with.
          example: peterjone@mail.com
        associated_reader_groups:
          type: array
          nullable: true
          description: The IDs of the groups to join.
          items: {type: string, minLength: 1}
          example: [047ec4da-d8d3-4bfe-ae83-fff9f4e1f6ae]
        access_scope: {$ref: '#/components/schemas/AccessScope'}
        is_sso_user:
          type: boolean
          description: True for a reader who signs in with single sign-on.
          example: false
        scheme_name:
          type: string
          nullable: true
          description: The single sign-on scheme. Without one, the project's default applies.
          example: staff
        skip_sso_invitation_email:
          type: boolean
          description: True to send an SSO reader no invitation email.
          example: true
        invited_by:
          type: string
          minLength: 1
          description: The ID of the team account that the invitation names as its sender.
          example: 8dfb5c7e-fcbe-4797-b144-1a7ca2508f50

    # Groups

    ReaderGroup:
      type: object
      nullable: true
      description: A named set of readers that share an access scope.
      properties:
        reader_group_id:
          type: string
          nullable: true
          description: Names the group in paths and in a reader's groups.
          example: 047ec4da-d8d3-4bfe-ae83-fff9f4e1f6ae
        title:
          type: string
          nullable: true
          description: The display name.
          example: Support
        description:
          type: string
          nullable: true
          description: What the group is for.
          example: Answers customer questions.
        associated_readers:
          type: array
          nullable: true
          description: The IDs of the members.
          items: {type: string}
          example: [91b70808-3d15-45e0-a641-f03e2a0b0efd]
        associated_invited_sso_users:
          type: array
          nullable: true
          description: The IDs of the members who are invited SSO readers.
          items: {type: string}
          example: [02050a57-47e3-41b0-9f88-832c643abb8c]
        access_scope: {$ref: '#/components/schemas/GrantedScope'}

    GroupTitle:
      type: string
      minLength: 1
      pattern: "^[^~`!@#$%^&*)(+=|\\]\\[{};:?/>'.,]*$"
      description: The display name, unique in the project. Most punctuation is refused; `-` and `_` are not.
      example: Support

    AddReaderGroupRequest:
      type: object
      description: A group to create.
      additionalProperties: false
      required: [title, access_scope]
      properties:
        title: {$ref: '#/components/schemas/GroupTitle'}
        description:
          type: string
          nullable: true
          description: What the group is for.
          example: Answers customer questions.
        associated_readers:
          type: array
          nullable: true
          description: The IDs of the first members.
          items: {type: string, minLength: 1}
          example: [91b70808-3d15-45e0-a641-f03e2a0b0efd]
        associated_invited_sso_users:
          type: array
          nullable: true
          description: The IDs of the first members who are invited SSO readers.
          items: {type: string, minLength: 1}
          example: [02050a57-47e3-41b0-9f88-832c643abb8c]
        access_scope: {$ref: '#/components/schemas/AccessScope'}

    UpdateReaderGroupRequest:
      type: object
      description: The state that a group is to have.
      additionalProperties: false
      required: [title, access_scope]
      properties:
        title: {$ref: '#/components/schemas/GroupTitle'}
        description:
          type: string
          nullable: true
          description: What the group is for.
          example: Answers customer questions.
        associated_readers:
          type: array
          nullable: true
          description: >-
            The IDs of all members.
            An empty list removes them all. The vendor's sources disagree on whether
            leaving it out keeps them, so it is safer to send the whole list, from every page
            of the group. Do not take it from a listing with `excludeReaders`, whose empty
            list would remove them all.
          items: {type: string, minLength: 1}
          example: [91b70808-3d15-45e0-a641-f03e2a0b0efd]
        associated_invited_sso_users:
          type: array
          nullable: true
          description: >-
            The IDs of all invited SSO members.
            An empty list removes them all. The vendor's sources disagree on whether
            leaving it out keeps them, so it is safer to send the whole list, from every page
            of the group. Do not take it from a listing with `excludeReaders`, whose empty
            list would remove them all.
          items: {type: string, minLength: 1}
          example: [02050a57-47e3-41b0-9f88-832c643abb8c]
        access_scope: {$ref: '#/components/schemas/AccessScope'}

    # Lookups

    ProjectVersion:
      type: object
      description: One version of the knowledge base.
      properties:
        id:
          type: string
          nullable: true
          description: Names the version in a scope.
          example: rfb5c7e-fcbe-4797-b144-1a7ca2508f3
        version_code_name:
          type: string
          nullable: true
          description: The name that the portal shows.
          example: v2
        slug:
          type: string
          nullable: true
          description: The version's part of the site's URLs, which may be empty.
          example: v2
        version_number:
          type: number
          format: double
          description: The number that the version was given.
          example: 2
        is_main_version:
          type: boolean
          description: True for the version that the site opens with.
          example: true
        language_versions:
          type: array
          nullable: true
          description: The languages that the version has.
          items: {$ref: '#/components/schemas/Language'}

    Language:
      type: object
      description: One language of a version.
      properties:
        code:
          type: string
          nullable: true
          description: Names the language in a scope.
          example: en
        name:
          type: string
          nullable: true
          description: The language's name.
          example: English
        set_as_default:
          type: boolean
          description: True for the version's default language.
          example: true

    Category:
      type: object
      description: A folder or page in the tree of a version.
      properties:
        id:
          type: string
          nullable: true
          description: Names the category in a scope.
          example: fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e
        name:
          type: string
          nullable: true
          description: The display name, which need not be unique.
          example: Billing
        parent_category_id:
          type: string
          nullable: true
          description: The category above this one, or null at the top.
          example: f587e278-4205-4a07-a6b7-28dc9caf6f48
        hidden:
          type: boolean
          description: True if the site does not show the category.
          example: false
        child_categories:
          type: array
          nullable: true
          description: The categories just below this one.
          items: {$ref: '#/components/schemas/Category'}

    TeamAccount:
      type: object
      description: A person who works in the portal.
      properties:
        user_id:
          type: string
          nullable: true
          description: What `invited_by` takes when a reader is added.
          example: 8dfb5c7e-fcbe-4797-b144-1a7ca2508f50
        first_name:
          type: string
          nullable: true
          description: The given name.
          example: Peter
        last_name:
          type: string
          nullable: true
          description: The family name.
          example: Jone
        email_id:
          type: string
          nullable: true
          description: The address that the account signs in with.
          example: peterjone@mail.com
        portal_role:
          type: string
          nullable: true
          description: The name of the account's role in the portal.
          example: Owner

    # Envelopes. Each is spelled out, because some generators fail on allOf.

    Envelope:
      type: object
      description: The reply to an update or a delete, and to any refused request.
      required: [success]
      properties:
        result:
          type: boolean
          description: Only updates send it. It can be false after a success, so read `success` instead.
          example: true
        success: {$ref: '#/components/schemas/Success'}
        errors: {$ref: '#/components/schemas/ErrorList'}
        warnings: {$ref: '#/components/schemas/WarningList'}
        information: {$ref: '#/components/schemas/InformationList'}
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    IDEnvelope:
      type: object
      description: The reply to an add.
      required: [success]
      properties:
        result:
          type: string
          nullable: true
          description: The ID of what was created.
          example: 91b70808-3d15-45e0-a641-f03e2a0b0efd
        success: {$ref: '#/components/schemas/Success'}
        errors: {$ref: '#/components/schemas/ErrorList'}
        warnings: {$ref: '#/components/schemas/WarningList'}
        information: {$ref: '#/components/schemas/InformationList'}
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    ReaderListEnvelope:
      type: object
      description: The reply to a listing of readers.
      required: [success]
      properties:
        result:
          type: array
          nullable: true
          description: The readers on this page.
          items: {$ref: '#/components/schemas/Reader'}
        success: {$ref: '#/components/schemas/Success'}
        errors: {$ref: '#/components/schemas/ErrorList'}
        warnings: {$ref: '#/components/schemas/WarningList'}
        information: {$ref: '#/components/schemas/InformationList'}
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    ReaderGroupListEnvelope:
      type: object
      description: The reply to a listing of groups.
      required: [success]
      properties:
        result:
          type: array
          nullable: true
          description: The groups on this page.
          items: {$ref: '#/components/schemas/ReaderGroup'}
        success: {$ref: '#/components/schemas/Success'}
        errors: {$ref: '#/components/schemas/ErrorList'}
        warnings: {$ref: '#/components/schemas/WarningList'}
        information: {$ref: '#/components/schemas/InformationList'}
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    ReaderGroupEnvelope:
      type: object
      description: The reply to a request for one group.
      required: [success]
      properties:
        result: {$ref: '#/components/schemas/ReaderGroup'}
        success: {$ref: '#/components/schemas/Success'}
        errors: {$ref: '#/components/schemas/ErrorList'}
        warnings: {$ref: '#/components/schemas/WarningList'}
        information: {$ref: '#/components/schemas/InformationList'}
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    ProjectVersionListEnvelope:
      type: object
      description: The reply to a listing of versions.
      required: [success]
      properties:
        data:
          type: array
          nullable: true
          description: All versions.
          items: {$ref: '#/components/schemas/ProjectVersion'}
        success: {$ref: '#/components/schemas/Success'}
        errors: {$ref: '#/components/schemas/ErrorList'}
        warnings: {$ref: '#/components/schemas/WarningList'}
        information: {$ref: '#/components/schemas/InformationList'}
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    CategoryListEnvelope:
      type: object
      description: The reply to a listing of categories.
      required: [success]
      properties:
        data:
          type: array
          nullable: true
          description: The top categories.
          items: {$ref: '#/components/schemas/Category'}
        success: {$ref: '#/components/schemas/Success'}
        errors: {$ref: '#/components/schemas/ErrorList'}
        warnings: {$ref: '#/components/schemas/WarningList'}
        information: {$ref: '#/components/schemas/InformationList'}
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    TeamAccountListEnvelope:
      type: object
      description: The reply to a listing of team accounts.
      required: [success]
      properties:
        result:
          type: array
          nullable: true
          description: The accounts on this page.
          items: {$ref: '#/components/schemas/TeamAccount'}
        success: {$ref: '#/components/schemas/Success'}
        errors: {$ref: '#/components/schemas/ErrorList'}
        warnings: {$ref: '#/components/schemas/WarningList'}
        information: {$ref: '#/components/schemas/InformationList'}
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    Success:
      type: boolean
      description: Whether the call worked. Trust it only with a 2xx status, as some 400 replies say true.
      example: true

    ErrorList:
      type: array
      nullable: true
      description: Why the call failed.
      items: {$ref: '#/components/schemas/ErrorDetail'}

    WarningList:
      type: array
      nullable: true
      description: Problems that did not stop the call.
      items: {$ref: '#/components/schemas/WarningDetail'}

    InformationList:
      type: array
      nullable: true
      description: Remarks on how the call was handled.
      items: {$ref: '#/components/schemas/InformationDetail'}

    ErrorDetail:
      type: object
      description: One reason for a failure.
      properties:
        description:
          type: string
          nullable: true
          description: What went wrong, for people to read.
          example: The reader id is invalid.
        error_code:
          type: string
          nullable: true
          description: A code to quote to support. Every published example has null.
        stack_trace:
          type: string
          nullable: true
          description: Where the service failed, for its own engineers.
        custom_data:
          type: object
          nullable: true
          additionalProperties: true
          description: Further facts about the error, in no fixed shape.
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    WarningDetail:
      type: object
      description: One problem that did not stop the call.
      properties:
        description:
          type: string
          nullable: true
          description: What to look into, for people to read.
        warning_code:
          type: string
          nullable: true
          description: A code for this kind of warning.
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    InformationDetail:
      type: object
      description: One remark, such as a step that was skipped.
      properties:
        description:
          type: string
          nullable: true
          description: The remark, for people to read.
        extension_data: {$ref: '#/components/schemas/ExtensionData'}

    ExtensionData:
      type: object
      nullable: true
      additionalProperties: true
      description: Room for extra data. Every published example has null.

  examples:
    UpdateNone:
      summary: No access
      description: The reader has no grant of their own, but keeps two groups, which may still open content.
      value:
        first_name: Peter
        last_name: Jone
        associated_reader_groups:
          - se3f5c7e-fcbe-4797-b144-1a7ca2508f50
          - 4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f
        access_scope:
          access_level: 0
          categories: null
          project_versions: null
          languages: null
        is_invitation_id: false
        sso_user_type: 0
    UpdateArticle:
      summary: Article access
      value:
        first_name: Peter
        last_name: Jone
        associated_reader_groups:
          - se3f5c7e-fcbe-4797-b144-1a7ca2508f50
          - 4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f
        access_scope:
          access_level: 5
          categories: null
          project_versions: null
          languages: null
        is_invitation_id: false
        sso_user_type: 0
    UpdateCategory:
      summary: Category access
      value:
        first_name: Peter
        last_name: Jone
        associated_reader_groups:
          - se3f5c7e-fcbe-4797-b144-1a7ca2508f50
          - 4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f
        access_scope:
          access_level: 1
          categories:
            - project_version_id: rfb5c7e-fcbe-4797-b144-1a7ca2508f3
              category_id: fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e
              language_code: en
          project_versions: null
          languages: null
        is_invitation_id: false
        sso_user_type: 0
    UpdateLanguage:
      summary: Language access
      value:
        first_name: Peter
        last_name: Jone
        associated_reader_groups:
          - se3f5c7e-fcbe-4797-b144-1a7ca2508f50
          - 4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f
        access_scope:
          access_level: 4
          categories: null
          project_versions: null
          languages:
            - project_version_id: e3f5c7e-fcbe-4797-b144-1a7ca2508f5d
              language_code: en
        is_invitation_id: false
        sso_user_type: 0
    UpdateProject:
      summary: Project access
      value:
        first_name: Peter
        last_name: Jone
        associated_reader_groups:
          - se3f5c7e-fcbe-4797-b144-1a7ca2508f50
          - 4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f
        access_scope:
          access_level: 3
          categories: null
          project_versions: null
          languages: null
        is_invitation_id: false
        sso_user_type: 0
    UpdateVersion:
      summary: Version access
      value:
        first_name: Peter
        last_name: Jone
        associated_reader_groups:
          - se3f5c7e-fcbe-4797-b144-1a7ca2508f50
          - 4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f
        access_scope:
          access_level: 2
          categories: null
          project_versions: null
          languages: null
        is_invitation_id: false
        sso_user_type: 0
    NewReader:
      summary: A reader with no access yet
      value:
        first_name: Peter
        last_name: Jone
        email_id: peterjone@mail.com
        associated_reader_groups: null
        access_scope: {access_level: 0}
        is_sso_user: false
        scheme_name: null
        skip_sso_invitation_email: true
        invited_by: 8dfb5c7e-fcbe-4797-b144-1a7ca2508f50
    NewGroup:
      summary: An empty group with the whole project as its scope
      value:
        title: Support
        description: Answers customer questions.
        associated_readers: []
        access_scope: {access_level: 3}
    RenamedGroup:
      summary: A new title, with all the members sent back
      value:
        title: Customer care
        description: Answers customer questions.
        associated_readers: [91b70808-3d15-45e0-a641-f03e2a0b0efd]
        associated_invited_sso_users: []
        access_scope: {access_level: 3}

    Done:
      summary: Done
      value:
        extension_data: null
        success: true
        errors: null
        warnings: null
        information: null
    GroupUpdated:
      summary: Done, although result is false
      value: {result: false, success: true}
    Added:
      summary: Created
      value: {result: 1c8e9f29-33e8-4301-af1d-dbf3c15a2782, success: true}
    ReaderPage:
      summary: A page with one reader
      value:
        success: true
        result:
          - reader_id: 91b70808-3d15-45e0-a641-f03e2a0b0efd
            first_name: Peter
            last_name: Jone
            email: peterjone@mail.com
            access_scope: {access_level: 3, categories: [], project_versions: [], languages: []}
            associated_reader_groups: []
            is_invite_sso_user: false
            last_login_at: null
    GroupPage:
      summary: A page with one group
      value:
        success: true
        result:
          - reader_group_id: 047ec4da-d8d3-4bfe-ae83-fff9f4e1f6ae
            title: Support
            description: Answers customer questions.
            associated_readers: []
            associated_invited_sso_users: []
            access_scope: {access_level: 3, categories: [], project_versions: [], languages: []}
    Group:
      summary: A group with one member
      value:
        success: true
        result:
          reader_group_id: 047ec4da-d8d3-4bfe-ae83-fff9f4e1f6ae
          title: Support
          description: Answers customer questions.
          associated_readers: [91b70808-3d15-45e0-a641-f03e2a0b0efd]
          associated_invited_sso_users: []
          access_scope: {access_level: 3, categories: [], project_versions: [], languages: []}
    Versions:
      summary: One version in one language
      value:
        success: true
        data:
          - id: rfb5c7e-fcbe-4797-b144-1a7ca2508f3
            version_code_name: v2
            slug: v2
            version_number: 2
            is_main_version: true
            language_versions: [{code: en, name: English, set_as_default: true}]
    Categories:
      summary: A category with one below it
      value:
        success: true
        data:
          - id: f587e278-4205-4a07-a6b7-28dc9caf6f48
            name: Admin
            parent_category_id: null
            hidden: false
            child_categories:
              - id: fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e
                name: Billing
                parent_category_id: f587e278-4205-4a07-a6b7-28dc9caf6f48
                hidden: false
                child_categories: []
    TeamPage:
      summary: A page with one account
      value:
        success: true
        result:
          - user_id: 8dfb5c7e-fcbe-4797-b144-1a7ca2508f50
            first_name: Peter
            last_name: Jone
            email_id: peterjone@mail.com
            portal_role: Owner

    Failure:
      summary: The assumed shape, as the vendor shows none
      value: {success: false}
    InvalidReader:
      summary: No such reader
      value:
        extension_data: null
        success: false
        errors:
          - extension_data: null
            stack_trace: null
            description: The reader id is invalid.
            error_code: null
            custom_data: null
        warnings: null
        information: null
    MissingScope:
      summary: No access_scope
      value:
        extension_data: null
        success: false
        errors:
          - extension_data: null
            stack_trace: null
            description: The AccessScope field is required.
            error_code: null
            custom_data: null
        warnings: null
        information: null
    MissingGroups:
      summary: No associated_reader_groups
      value:
        extension_data: null
        success: false
        errors:
          - extension_data: null
            stack_trace: null
            description: The AssociatedReaderGroups field is required.
            error_code: null
            custom_data: null
        warnings: null
        information: null
    MissingInviter:
      summary: No invited_by
      value:
        success: false
        errors:
          - description: The InvitedBy field is required.
    MissingEmail:
      summary: No email_id
      value:
        success: false
        errors:
          - description: Email Address is required.
    JWTFailure:
      summary: Not deleted
      value:
        success: false
        errors:
          - description: Failed to delete JWT readers.
    InvalidGroup:
      summary: No such group
      value:
        success: false
        errors:
          - description: The reader group Id does not exist.
    MissingTitle:
      summary: No title
      value:
        success: false
        errors:
          - description: The Title field is required.
    DuplicateTitle:
      summary: The title is taken, although success is true
      value:
        success: true
        errors:
          - description: Title Name already exists. Title has to be unique.
