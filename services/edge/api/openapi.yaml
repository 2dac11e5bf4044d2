openapi: 3.0.3
info:
  title: Twofold
  version: '1'
  license: { name: MIT }
  description: |
    2FAuth's API, with Twofold's additions. Routes and fields are only ever added.

    Input may come as JSON, a form or the query. Text is trimmed, and numbers and
    flags may be sent as text. A body may have 1 MiB unless its route says more.
    Every reply after authentication has a `Twofold-Position` header: the position
    of the log that it reflects.
servers:
  - url: .
security:
  - token: []
  - cookie: []
paths:
  /api/v1/twofaccounts:
    get:
      operationId: listAccounts
      tags: [Accounts]
      summary: "List owned and borrowed accounts, in the caller's order"
      description: Secrets are left out unless asked for. Any code or secret is recorded first.
      parameters:
        - $ref: '#/components/parameters/SomeIds'
        - $ref: '#/components/parameters/WithSecret'
        - $ref: '#/components/parameters/WithOtp'
      responses:
        '200':
          description: The accounts.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Account' } }
        default: { $ref: '#/components/responses/Refused' }
    post:
      operationId: createAccount
      tags: [Accounts]
      summary: Create an account from fields or a URI
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/AccountInput' }
      responses:
        '201':
          description: "The account, with its secret."
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Account' }
        default: { $ref: '#/components/responses/Refused' }
    delete:
      operationId: deleteAccounts
      tags: [Accounts]
      summary: Delete several accounts
      description: One that the caller does not own refuses them all. Unknown IDs are skipped.
      parameters:
        - $ref: '#/components/parameters/Ids'
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/count:
    get:
      operationId: countAccounts
      tags: [Accounts]
      summary: Count the caller's accounts
      responses:
        '200':
          description: "`shared` counts the borrowed ones."
          content:
            application/json:
              schema: { type: object, required: [owned, shared, total], properties: { owned: { type: integer }, shared: { type: integer }, total: { type: integer } } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/reorder:
    post:
      operationId: reorderAccounts
      tags: [Accounts]
      summary: Put some accounts first
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/OrderInput' }
      responses:
        '200':
          description: The whole new order.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Order' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/withdraw:
    patch:
      operationId: withdrawAccounts
      tags: [Accounts]
      summary: Take accounts out of the caller's groups
      parameters:
        - $ref: '#/components/parameters/Ids'
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Message' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/preview:
    post:
      operationId: previewAccount
      tags: [Accounts]
      summary: Read a URI without saving it
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [uri], properties: { uri: { type: string }, custom_otp: { type: string, enum: [steamtotp] } } }
      responses:
        '200':
          description: What would be saved.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/AccountFields' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/otp:
    post:
      operationId: tryCode
      tags: [Codes]
      summary: Compute a code without saving anything
      description: "Takes fields, or `uri` with at most `custom_otp`."
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/AccountInput' }
      responses:
        '200':
          description: The code.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Code' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/export:
    get:
      operationId: exportAccounts
      tags: [Accounts]
      summary: Export owned accounts
      description: Recorded in the log before it is answered.
      parameters:
        - $ref: '#/components/parameters/Ids'
        - { name: otpauth, in: query, description: Give each account as a URI., schema: { type: boolean } }
      responses:
        '200':
          description: The export.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Export' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/migration:
    post:
      operationId: previewImport
      tags: [Import]
      summary: Read another authenticator's export without saving it
      description: "At most 32 MiB and 20,000 entries."
      parameters:
        - $ref: '#/components/parameters/WithSecret'
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/ImportText' }
          multipart/form-data:
            schema: { $ref: '#/components/schemas/ImportFile' }
      responses:
        '200':
          description: "Its entries, in order. `Twofold-Notice` headers carry any warnings."
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/ImportEntry' } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/import:
    post:
      operationId: import
      tags: [Import]
      summary: Save another authenticator's export
      description: Repeating an import makes no duplicates.
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/ImportText' }
          multipart/form-data:
            schema: { $ref: '#/components/schemas/ImportFile' }
      responses:
        '200':
          description: What became of its entries.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/ImportReport' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: showAccount
      tags: [Accounts]
      summary: Show an account
      description: "Its owner gets the secret unless `withSecret` is false. A recipient never does."
      parameters:
        - $ref: '#/components/parameters/WithSecret'
        - $ref: '#/components/parameters/WithOtp'
      responses:
        '200':
          description: The account.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Account' }
        default: { $ref: '#/components/responses/Refused' }
    put:
      operationId: updateAccount
      tags: [Accounts]
      summary: Replace an account
      description: "Its owner only. Needs `otp_type`, `account`, `service`, `icon`, `secret` and `digits`. Without `counter` the counter is kept."
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/AccountInput' }
      responses:
        '200':
          description: "The account, with its secret."
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Account' }
        default: { $ref: '#/components/responses/Refused' }
    delete:
      operationId: deleteAccount
      tags: [Accounts]
      summary: Delete an account and destroy its key
      description: Its owner only.
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/{id}/otp:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: getCode
      tags: [Codes]
      summary: Get a code
      description: Its owner and recipients. Recorded in the log before it is answered.
      responses:
        '200':
          description: "The code. For HOTP, `counter` is the next one."
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Code' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/{id}/qrcode:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: getQRCode
      tags: [Accounts]
      summary: Get an account as a QR code
      description: Its owner only. Recorded in the log before it is answered.
      responses:
        '200':
          description: "An SVG image, as a data URL."
          content:
            application/json:
              schema: { type: object, required: [qrcode], properties: { qrcode: { type: string } } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/{id}/otp-logs:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: listCodeUses
      tags: [Codes]
      summary: "See who got a code and when, oldest first"
      description: Its owner only.
      parameters:
        - $ref: '#/components/parameters/Months'
        - $ref: '#/components/parameters/Limit'
      responses:
        '200':
          description: The uses.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/CodeUse' } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/{id}/shares:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: showShares
      tags: [Sharing]
      summary: See with whom an account is shared
      description: Its owner only.
      responses:
        '200':
          description: Its shares.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Shares' }
        default: { $ref: '#/components/responses/Refused' }
    post:
      operationId: share
      tags: [Sharing]
      summary: Share with named users
      description: Its owner only. 409 while it is shared with all.
      requestBody:
        content:
          application/json:
            schema: { type: object, properties: { user_ids: { $ref: '#/components/schemas/IDs' }, user_id: { type: integer }, expires_at: { $ref: '#/components/schemas/Time' } } }
      responses:
        '200':
          description: None was new.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Shares' }
        '201':
          description: The users asked for.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Shares' }
        default: { $ref: '#/components/responses/Refused' }
    delete:
      operationId: revokeShares
      tags: [Sharing]
      summary: Revoke every share
      description: Its owner only.
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/{id}/shares/all:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: shareWithAll
      tags: [Sharing]
      summary: "Share with all users, present and future"
      description: Its owner only.
      requestBody:
        content:
          application/json:
            schema: { type: object, properties: { expires_at: { $ref: '#/components/schemas/Time' } } }
      responses:
        '200':
          description: It was already.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Shares' }
        '201':
          description: Named shares are replaced.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Shares' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/{id}/shares/{userId}:
    parameters:
      - $ref: '#/components/parameters/Id'
      - $ref: '#/components/parameters/UserId'
    delete:
      operationId: revokeShare
      tags: [Sharing]
      summary: Revoke one user's share
      description: Its owner only.
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/{id}/recipients:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: findRecipients
      tags: [Sharing]
      summary: Find users to share with
      description: Its owner only.
      parameters:
        - { name: 'filter[nameOrEmail]', in: query, description: A whole email or part of a name., schema: { type: string } }
      responses:
        '200':
          description: Other users.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Recipient' } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/twofaccounts/{id}/owner:
    parameters:
      - $ref: '#/components/parameters/Id'
    patch:
      operationId: transferAccount
      tags: [Sharing]
      summary: Give an account to someone else
      description: Its owner only. Someone without a password confirms by a fresh sign-in.
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [new_owner_id], properties: { new_owner_id: { type: integer }, confirm_password: { type: string } } }
      responses:
        '200':
          description: Its new owner.
          content:
            application/json:
              schema: { type: object, required: [twofaccount_id, owner_id], properties: { twofaccount_id: { type: integer }, owner_id: { type: integer } } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/qrcode/decode:
    post:
      operationId: decodeQRCode
      tags: [Accounts]
      summary: Read a QR code from an image
      description: At most 32 MiB and 50 megapixels.
      requestBody:
        content:
          multipart/form-data:
            schema: { type: object, required: [qrcode], properties: { qrcode: { type: string, format: binary } } }
      responses:
        '200':
          description: Its text.
          content:
            application/json:
              schema: { type: object, required: [data], properties: { data: { type: string } } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/groups:
    get:
      operationId: listGroups
      tags: [Groups]
      summary: List the caller's groups
      responses:
        '200':
          description: "Group 0, which holds every account, comes first."
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Group' } }
        default: { $ref: '#/components/responses/Refused' }
    post:
      operationId: createGroup
      tags: [Groups]
      summary: Create a group
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/GroupInput' }
      responses:
        '201':
          description: The group.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Group' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/groups/reorder:
    post:
      operationId: reorderGroups
      tags: [Groups]
      summary: Put some groups first
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/OrderInput' }
      responses:
        '200':
          description: The whole new order.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Order' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/groups/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: showGroup
      tags: [Groups]
      summary: Show a group
      responses:
        '200':
          description: The group.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Group' }
        default: { $ref: '#/components/responses/Refused' }
    put:
      operationId: updateGroup
      tags: [Groups]
      summary: Rename a group
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/GroupInput' }
      responses:
        '200':
          description: The group.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Group' }
        default: { $ref: '#/components/responses/Refused' }
    delete:
      operationId: deleteGroup
      tags: [Groups]
      summary: Delete a group and keep its accounts
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/groups/{id}/assign:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: assignAccounts
      tags: [Groups]
      summary: Move accounts into a group
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [ids], properties: { ids: { $ref: '#/components/schemas/IDs' } } }
      responses:
        '200':
          description: The group.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Group' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/groups/{id}/twofaccounts:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: listGroupAccounts
      tags: [Groups]
      summary: List a group's accounts
      parameters:
        - $ref: '#/components/parameters/WithSecret'
        - $ref: '#/components/parameters/WithOtp'
      responses:
        '200':
          description: The accounts.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Account' } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/icons:
    post:
      operationId: uploadIcon
      tags: [Icons]
      summary: Upload an icon
      description: "PNG, JPEG, GIF, BMP, WebP or SVG, judged by content. At most 2 MiB."
      requestBody:
        content:
          multipart/form-data:
            schema: { type: object, required: [icon], properties: { icon: { type: string, format: binary } } }
      responses:
        '201':
          description: Its name.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/IconName' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/icons/default:
    post:
      operationId: fetchLogo
      tags: [Icons]
      summary: Store a service's logo
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [service], properties: { service: { type: string }, iconPack: { type: string }, iconCollection: { type: string, enum: [selfh, dashboardicons, tfa] }, variant: { type: string, enum: [regular, light, dark] } } }
      responses:
        '201':
          description: Its name.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/IconName' }
        '204':
          description: "None was found, or lookups are off."
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/icons/packs:
    get:
      operationId: listIconPacks
      tags: [Icons]
      summary: List the icon packs
      responses:
        '200':
          description: The packs.
          content:
            application/json:
              schema: { type: array, items: { type: object, required: [name], properties: { name: { type: string } } } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/icons/{filename}:
    parameters:
      - $ref: '#/components/parameters/Filename'
    delete:
      operationId: deleteIcon
      tags: [Icons]
      summary: Delete an icon
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /storage/icons/{filename}:
    parameters:
      - $ref: '#/components/parameters/Filename'
    get:
      operationId: getIcon
      tags: [Icons]
      summary: Get an icon
      description: Its random name is all that protects it.
      security: []
      responses:
        '200':
          description: The image.
          content:
            'image/*':
              schema: { type: string, format: binary }
        default: { $ref: '#/components/responses/Refused' }
  /storage/noicon.svg:
    get:
      operationId: getPlaceholder
      tags: [Icons]
      summary: Get the placeholder icon
      security: []
      responses:
        '200':
          description: The image.
          content:
            image/svg+xml:
              schema: { type: string, format: binary }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/user:
    get:
      operationId: showMe
      tags: [Me]
      summary: Show the caller
      responses:
        '200':
          description: The user.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/User' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/user/name:
    get:
      operationId: showName
      tags: [Me]
      summary: Deprecated; answers only that
      security: []
      responses:
        '200':
          description: Nothing of use.
          content:
            application/json:
              schema: { type: object, required: [deprecation], properties: { deprecation: { type: boolean } } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/user/preferences:
    get:
      operationId: listPreferences
      tags: [Me]
      summary: List the caller's preferences
      responses:
        '200':
          description: The preferences.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Preference' } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/user/preferences/{name}:
    parameters:
      - $ref: '#/components/parameters/Name'
    get:
      operationId: showPreference
      tags: [Me]
      summary: Show a preference
      responses:
        '200':
          description: The preference.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Preference' }
        default: { $ref: '#/components/responses/Refused' }
    put:
      operationId: setPreference
      tags: [Me]
      summary: Set a preference
      description: 403 if the operator has locked it.
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/ValueInput' }
      responses:
        '201':
          description: Its value as stored.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Setting' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/user/authentications:
    get:
      operationId: listMySignIns
      tags: [Me]
      summary: "List the caller's sign-ins, newest first"
      parameters:
        - $ref: '#/components/parameters/Months'
        - $ref: '#/components/parameters/Limit'
      responses:
        '200':
          description: The sign-ins.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/SignIn' } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/user/events:
    get:
      operationId: listMyEvents
      tags: [Me]
      summary: List events by or about the caller and their accounts
      parameters:
        - $ref: '#/components/parameters/After'
        - $ref: '#/components/parameters/PageLimit'
        - $ref: '#/components/parameters/Order'
        - $ref: '#/components/parameters/Type'
        - $ref: '#/components/parameters/Actor'
        - $ref: '#/components/parameters/AboutUser'
        - $ref: '#/components/parameters/AboutAccount'
        - $ref: '#/components/parameters/Since'
        - $ref: '#/components/parameters/Until'
      responses:
        '200':
          description: A page.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/EventPage' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/user/timeline:
    get:
      operationId: tellMyEvents
      tags: [Me]
      summary: The same events as sentences
      parameters:
        - $ref: '#/components/parameters/After'
        - $ref: '#/components/parameters/PageLimit'
        - $ref: '#/components/parameters/Order'
        - $ref: '#/components/parameters/Type'
        - $ref: '#/components/parameters/Actor'
        - $ref: '#/components/parameters/AboutUser'
        - $ref: '#/components/parameters/AboutAccount'
        - $ref: '#/components/parameters/Since'
        - $ref: '#/components/parameters/Until'
      responses:
        '200':
          description: A page.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Timeline' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/features:
    get:
      operationId: listFeatures
      tags: [Me]
      summary: List the features
      responses:
        '200':
          description: The features.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Feature' } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/features/{name}:
    parameters:
      - $ref: '#/components/parameters/Name'
    get:
      operationId: showFeature
      tags: [Me]
      summary: Show a feature
      responses:
        '200':
          description: The feature.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Feature' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/users:
    get:
      operationId: listUsers
      tags: [Users]
      summary: List the users
      description: Administrators and auditors only.
      responses:
        '200':
          description: The users.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/UserRow' } }
        default: { $ref: '#/components/responses/Refused' }
    post:
      operationId: createUser
      tags: [Users]
      summary: Create a user
      description: "Administrators only. Obeys the email restriction, and works while registration is closed."
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/UserInput' }
      responses:
        '201':
          description: The user.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/UserDetail' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/users/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: showUser
      tags: [Users]
      summary: Show a user
      description: Administrators and auditors only.
      responses:
        '200':
          description: The user.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/UserDetail' }
        default: { $ref: '#/components/responses/Refused' }
    delete:
      operationId: deleteUser
      tags: [Users]
      summary: Delete a user and destroy their keys
      description: Administrators only. 403 for the last administrator.
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/users/{id}/promote:
    parameters:
      - $ref: '#/components/parameters/Id'
    patch:
      operationId: promoteUser
      tags: [Users]
      summary: Promote or demote a user
      description: Administrators only. 403 for demoting the last administrator.
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [is_admin], properties: { is_admin: { type: boolean } } }
      responses:
        '200':
          description: The user.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/UserDetail' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/users/{id}/auditor:
    parameters:
      - $ref: '#/components/parameters/Id'
    patch:
      operationId: appointAuditor
      tags: [Users]
      summary: Give or take the auditor role
      description: Administrators only.
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [is_auditor], properties: { is_auditor: { type: boolean } } }
      responses:
        '200':
          description: The user.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/UserDetail' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/users/{id}/password/reset:
    parameters:
      - $ref: '#/components/parameters/Id'
    patch:
      operationId: resetPassword
      tags: [Users]
      summary: Void a password and mail a reset link
      description: Administrators only. 400 if mail is not configured.
      responses:
        '200':
          description: The user.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/UserDetail' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/users/{id}/password/resend:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: resendReset
      tags: [Users]
      summary: Mail a new reset link and keep the password
      description: Administrators only.
      responses:
        '200':
          description: The user.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/UserDetail' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/users/{id}/pats:
    parameters:
      - $ref: '#/components/parameters/Id'
    delete:
      operationId: revokeTokens
      tags: [Users]
      summary: Revoke all of a user's tokens
      description: Administrators only.
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/users/{id}/credentials:
    parameters:
      - $ref: '#/components/parameters/Id'
    delete:
      operationId: revokePasskeys
      tags: [Users]
      summary: Revoke all of a user's passkeys
      description: Administrators only.
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/users/{id}/authentications:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: listSignIns
      tags: [Users]
      summary: "List a user's sign-ins, newest first"
      description: Administrators and auditors only.
      parameters:
        - $ref: '#/components/parameters/Months'
        - $ref: '#/components/parameters/Limit'
      responses:
        '200':
          description: The sign-ins.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/SignIn' } }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/settings:
    get:
      operationId: listSettings
      tags: [Settings]
      summary: List the settings
      description: Administrators only.
      responses:
        '200':
          description: The settings.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Setting' } }
        default: { $ref: '#/components/responses/Refused' }
    post:
      operationId: addSetting
      tags: [Settings]
      summary: Give a setting its first value
      description: Administrators only.
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Setting' }
      responses:
        '201':
          description: The setting.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Setting' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/settings/{name}:
    parameters:
      - $ref: '#/components/parameters/Name'
    get:
      operationId: showSetting
      tags: [Settings]
      summary: Show a setting
      description: Administrators only.
      responses:
        '200':
          description: The setting.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Setting' }
        default: { $ref: '#/components/responses/Refused' }
    put:
      operationId: setSetting
      tags: [Settings]
      summary: Set a setting
      description: Administrators only.
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/ValueInput' }
      responses:
        '200':
          description: Its value as stored.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Setting' }
        default: { $ref: '#/components/responses/Refused' }
    delete:
      operationId: deleteSetting
      tags: [Settings]
      summary: "Delete a custom setting, or clear a registration filter"
      description: Administrators only.
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/events:
    get:
      operationId: listEvents
      tags: [History]
      summary: "List events, oldest first"
      description: Administrators and auditors only.
      parameters:
        - $ref: '#/components/parameters/After'
        - $ref: '#/components/parameters/PageLimit'
        - $ref: '#/components/parameters/Order'
        - $ref: '#/components/parameters/Type'
        - $ref: '#/components/parameters/Actor'
        - $ref: '#/components/parameters/AboutUser'
        - $ref: '#/components/parameters/AboutAccount'
        - $ref: '#/components/parameters/Since'
        - $ref: '#/components/parameters/Until'
      responses:
        '200':
          description: A page.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/EventPage' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/events/stream:
    get:
      operationId: streamEvents
      tags: [History]
      summary: Follow events
      description: Administrators and auditors only.
      parameters:
        - $ref: '#/components/parameters/After'
        - $ref: '#/components/parameters/Type'
        - $ref: '#/components/parameters/Actor'
        - $ref: '#/components/parameters/AboutUser'
        - $ref: '#/components/parameters/AboutAccount'
        - $ref: '#/components/parameters/Since'
        - $ref: '#/components/parameters/Until'
        - $ref: '#/components/parameters/LastEventId'
      responses:
        '200':
          description: "Server-sent events, each a CloudEvent."
          content:
            text/event-stream:
              schema: { type: string }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/history/timeline:
    get:
      operationId: tellEvents
      tags: [History]
      summary: List events as sentences
      description: Administrators and auditors only.
      parameters:
        - $ref: '#/components/parameters/After'
        - $ref: '#/components/parameters/PageLimit'
        - $ref: '#/components/parameters/Order'
        - $ref: '#/components/parameters/Type'
        - $ref: '#/components/parameters/Actor'
        - $ref: '#/components/parameters/AboutUser'
        - $ref: '#/components/parameters/AboutAccount'
        - $ref: '#/components/parameters/Since'
        - $ref: '#/components/parameters/Until'
      responses:
        '200':
          description: A page.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Timeline' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/history/timeline/stream:
    get:
      operationId: streamTimeline
      tags: [History]
      summary: Follow events as sentences
      description: Administrators and auditors only.
      parameters:
        - $ref: '#/components/parameters/After'
        - $ref: '#/components/parameters/Type'
        - $ref: '#/components/parameters/Actor'
        - $ref: '#/components/parameters/AboutUser'
        - $ref: '#/components/parameters/AboutAccount'
        - $ref: '#/components/parameters/Since'
        - $ref: '#/components/parameters/Until'
        - $ref: '#/components/parameters/LastEventId'
      responses:
        '200':
          description: "Server-sent events, each a Line."
          content:
            text/event-stream:
              schema: { type: string }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/history/state:
    get:
      operationId: showPastState
      tags: [History]
      summary: "Show people, settings and access as they were"
      description: Administrators and auditors only.
      parameters:
        - { name: at, in: query, description: A position or an RFC 3339 time., schema: { type: string } }
      responses:
        '200':
          description: The state.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/PastState' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/history/exposure/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: showExposure
      tags: [History]
      summary: List what a user saw or could have seen
      description: Administrators and auditors only. Answers for a deleted user too.
      responses:
        '200':
          description: The leaver report.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Exposure' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/history/checkpoint:
    get:
      operationId: getCheckpoint
      tags: [History]
      summary: Sign the head of the log
      description: Administrators and auditors only.
      responses:
        '200':
          description: A signed note.
          content:
            text/plain:
              schema: { type: string }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/history/key:
    get:
      operationId: getVerifierKey
      tags: [History]
      summary: Get the key that verifies checkpoints
      description: Administrators and auditors only.
      responses:
        '200':
          description: The key.
          content:
            text/plain:
              schema: { type: string }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/history/export:
    get:
      operationId: exportLog
      tags: [History]
      summary: Export the log
      description: Administrators and auditors only.
      responses:
        '200':
          description: One commit a line.
          content:
            application/x-ndjson:
              schema: { type: string }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/webhooks:
    get:
      operationId: listWebhooks
      tags: [Integrations]
      summary: List the webhooks
      description: Administrators only.
      responses:
        '200':
          description: The webhooks.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Webhook' } }
        default: { $ref: '#/components/responses/Refused' }
    post:
      operationId: createWebhook
      tags: [Integrations]
      summary: Create a webhook
      description: Administrators only.
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [url], properties: { url: { type: string }, types: { type: array, items: { type: string } } } }
      responses:
        '201':
          description: "The webhook, with its secret this once."
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Webhook' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/webhooks/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    delete:
      operationId: deleteWebhook
      tags: [Integrations]
      summary: Delete a webhook
      description: Administrators only.
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/webhooks/{id}/ping:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: pingWebhook
      tags: [Integrations]
      summary: Send a test message
      description: Administrators only.
      responses:
        '200':
          description: How it went.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Delivery' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/consumers:
    get:
      operationId: listConsumers
      tags: [Integrations]
      summary: List the NATS consumers
      description: Administrators only.
      responses:
        '200':
          description: The consumers.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Consumer' } }
        default: { $ref: '#/components/responses/Refused' }
    post:
      operationId: createConsumer
      tags: [Integrations]
      summary: Create credentials for the feed on NATS
      description: Administrators only. 400 with an external NATS server.
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [name], properties: { name: { type: string } } }
      responses:
        '201':
          description: "The consumer, with its password this once."
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Consumer' }
        default: { $ref: '#/components/responses/Refused' }
  /api/v1/consumers/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    delete:
      operationId: revokeConsumer
      tags: [Integrations]
      summary: Revoke a consumer
      description: Administrators only.
      responses:
        '204':
          description: Done.
        default: { $ref: '#/components/responses/Refused' }
  /up:
    get:
      operationId: up
      tags: [Server]
      summary: Say that the server runs
      security: []
      responses:
        '200':
          description: It does.
          content:
            text/html:
              schema: { type: string }
        default: { $ref: '#/components/responses/Refused' }
  /ready:
    get:
      operationId: ready
      tags: [Server]
      summary: Say whether the server can serve
      security: []
      responses:
        '200':
          description: "It is caught up, and can reach the log. Otherwise 503."
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Message' }
        default: { $ref: '#/components/responses/Refused' }
  /openapi.yaml:
    get:
      operationId: getOpenAPI
      tags: [Server]
      summary: Get this description
      security: []
      responses:
        '200':
          description: OpenAPI.
          content:
            application/yaml:
              schema: { type: string }
        default: { $ref: '#/components/responses/Refused' }
  /asyncapi.yaml:
    get:
      operationId: getAsyncAPI
      tags: [Server]
      summary: Get the description of the events
      security: []
      responses:
        '200':
          description: AsyncAPI.
          content:
            application/yaml:
              schema: { type: string }
        default: { $ref: '#/components/responses/Refused' }
components:
  securitySchemes:
    token: { type: http, scheme: bearer, description: A personal access token. }
    cookie: { type: apiKey, in: cookie, name: twofold_session, description: From POST /user/login. }
  parameters:
    Id: { name: id, in: path, required: true, schema: { type: integer } }
    UserId: { name: userId, in: path, required: true, schema: { type: integer } }
    Name: { name: name, in: path, required: true, schema: { type: string } }
    Filename: { name: filename, in: path, required: true, schema: { type: string } }
    Ids: { name: ids, in: query, required: true, description: "At most 99 IDs, with commas between them.", schema: { type: string } }
    SomeIds: { name: ids, in: query, description: "Only these IDs, with commas between them.", schema: { type: string } }
    WithSecret: { name: withSecret, in: query, schema: { type: boolean } }
    WithOtp: { name: withOtp, in: query, description: Add the current code of each account that is not HOTP., schema: { type: boolean } }
    Months: { name: period, in: query, description: How many months to look back., schema: { type: integer } }
    Limit: { name: limit, in: query, schema: { type: integer } }
    After: { name: after, in: query, description: The ID of the event after which to start., schema: { type: string } }
    LastEventId: { name: Last-Event-ID, in: header, description: "Takes the place of `after`.", schema: { type: string } }
    PageLimit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 1000, default: 100 } }
    Order: { name: order, in: query, schema: { type: string, enum: [asc, desc] } }
    Type: { name: type, in: query, description: "An event type, such as twofold.user.promoted.", schema: { type: string } }
    Actor: { name: actor, in: query, description: Such as user/3 or operator., schema: { type: string } }
    AboutUser: { name: user, in: query, schema: { type: integer } }
    AboutAccount: { name: account, in: query, schema: { type: integer } }
    Since: { name: since, in: query, schema: { $ref: '#/components/schemas/Time' } }
    Until: { name: until, in: query, schema: { $ref: '#/components/schemas/Time' } }
  responses:
    Refused:
      description: |
        | Status | Means |
        |---|---|
        | 400 | The input cannot be read, or breaks a rule |
        | 401 | No valid token or sign-in |
        | 403 | The caller may not, or the feature is off |
        | 404 | There is no such thing |
        | 409 | Something else must be undone first |
        | 413 | The body is over its limit |
        | 418 | The cookie was idle for too long |
        | 422 | `errors` names each failing field |
        | 429 | Too many requests; see `Retry-After` |
        | 503 | Overloaded, or the log cannot be reached |
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Refusal' }
  schemas:
    Time: { type: string, format: date-time }
    IDs: { type: array, items: { type: integer } }
    Value: { description: Any JSON value., nullable: true }
    Message:
      type: object
      required: [message]
      properties:
        message: { type: string }
    Refusal:
      type: object
      required: [message]
      properties:
        message: { type: string }
        reason: { additionalProperties: true, description: "Text, a list of texts, or texts by field." }
        errors: { type: object, additionalProperties: { type: array, items: { type: string } } }
    AccountInput:
      type: object
      properties:
        uri: { type: string, description: "An otpauth URI, in place of the fields from otp_type to counter." }
        custom_otp: { type: string, enum: [steamtotp] }
        group_id: { type: integer, nullable: true, description: 0 for none. Null leaves it to the defaultGroup preference. }
        otp_type: { type: string, enum: [totp, hotp, steamtotp] }
        account: { type: string }
        service: { type: string, nullable: true }
        icon: { type: string, nullable: true }
        secret: { type: string, description: Base32. One is made if the key is absent. }
        digits: { type: integer, minimum: 5, maximum: 10, default: 6 }
        algorithm: { type: string, enum: [sha1, sha256, sha512] }
        period: { type: integer, nullable: true }
        counter: { type: integer, nullable: true }
    AccountFields:
      type: object
      required: [otp_type, account, service, icon, digits, algorithm, period, counter]
      properties:
        otp_type: { type: string, enum: [totp, hotp, steamtotp] }
        account: { type: string }
        service: { type: string, nullable: true }
        icon: { type: string, nullable: true }
        secret: { type: string }
        digits: { type: integer }
        algorithm: { type: string, enum: [sha1, sha256, sha512] }
        period: { type: integer, nullable: true, description: Null for HOTP. }
        counter: { type: integer, nullable: true, description: Null unless HOTP. }
    Account:
      allOf:
        - { $ref: '#/components/schemas/AccountFields' }
        - type: object
          required: [id, group_id]
          properties:
            id: { type: integer }
            group_id: { type: integer, nullable: true }
            is_borrowed: { type: boolean }
            borrowed_by: { type: string, description: The owner's name. }
            is_shared: { type: boolean }
            is_shared_with_all: { type: boolean }
            otp: { $ref: '#/components/schemas/ListedCode' }
    ListedCode:
      type: object
      required: [password, generated_at, next_password]
      properties:
        password: { type: string }
        generated_at: { type: integer }
        next_password: { type: string }
    Code:
      type: object
      required: [password, otp_type]
      properties:
        password: { type: string }
        otp_type: { type: string, enum: [totp, hotp, steamtotp] }
        generated_at: { type: integer, description: Unix seconds. }
        period: { type: integer }
        next_password: { type: string }
        counter: { type: integer }
    CodeUse:
      type: object
      required: [requester_name, requester_email, owner_name, owner_email, ip_address, generated_at, otp_type]
      properties:
        requester_name: { type: string, nullable: true, description: Null for someone deleted. }
        requester_email: { type: string, nullable: true }
        owner_name: { type: string, nullable: true }
        owner_email: { type: string, nullable: true }
        ip_address: { type: string, nullable: true }
        generated_at: { type: string, format: date-time }
        otp_type: { type: string, enum: [totp, hotp, steamtotp] }
        counter: { type: integer }
    Export:
      type: object
      required: [app, datetime, data]
      properties:
        app: { type: string }
        schema: { type: integer }
        datetime: { type: string, format: date-time }
        data: { type: array, items: { oneOf: [{ $ref: '#/components/schemas/ExportedAccount' }, { $ref: '#/components/schemas/ExportedURI' }] } }
    ExportedAccount:
      allOf:
        - { $ref: '#/components/schemas/AccountFields' }
        - type: object
          required: [icon_mime, icon_file, legacy_uri]
          properties:
            icon_mime: { type: string, nullable: true }
            icon_file: { type: string, format: byte, nullable: true }
            legacy_uri: { type: string }
    ExportedURI:
      type: object
      required: [uri]
      properties:
        uri: { type: string }
    ImportText:
      type: object
      required: [payload]
      properties:
        payload: { type: string }
        password: { type: string }
    ImportFile:
      type: object
      required: [file]
      properties:
        file: { type: string, format: binary, description: "An export, or a QR image." }
        password: { type: string }
    ImportEntry:
      type: object
      required: [id, group_id, otp_type, account, service, icon, digits, algorithm, period, counter]
      properties:
        id: { type: integer, enum: [0, -1, -2], description: "Importable, already owned, or broken." }
        group_id: { type: integer, nullable: true }
        otp_type: { type: string, enum: [totp, hotp, steamtotp] }
        account: { type: string }
        service: { type: string, nullable: true }
        icon: { type: string, nullable: true }
        secret: { type: string }
        digits: { type: integer, nullable: true }
        algorithm: { type: string, enum: [sha1, sha256, sha512, null], nullable: true }
        period: { type: integer, nullable: true }
        counter: { type: integer, nullable: true }
        group: { type: string }
        reason: { type: string }
    ImportReport:
      type: object
      required: [imported, duplicates, failed]
      properties:
        imported: { type: integer }
        duplicates: { type: integer }
        failed: { type: array, items: { $ref: '#/components/schemas/ImportFailure' } }
        notices: { type: array, items: { type: string } }
    ImportFailure:
      type: object
      required: [entry, reason]
      properties:
        entry: { type: string }
        reason: { type: string }
    OrderInput:
      type: object
      required: [orderedIds]
      properties:
        orderedIds: { $ref: '#/components/schemas/IDs' }
    Order:
      type: object
      required: [message, orderedIds]
      properties:
        message: { type: string }
        orderedIds: { $ref: '#/components/schemas/IDs' }
    GroupInput:
      type: object
      required: [name]
      properties:
        name: { type: string, maxLength: 32 }
        show_in_chips: { type: boolean }
    Group:
      type: object
      required: [id, name, show_in_chips, twofaccounts_count]
      properties:
        id: { type: integer }
        name: { type: string }
        show_in_chips: { type: boolean, nullable: true }
        twofaccounts_count: { type: integer }
    Shares:
      type: object
      required: [twofaccount_id, is_shared_with_all]
      properties:
        twofaccount_id: { type: integer }
        is_shared_with_all: { type: boolean }
        expires_at: { type: string, format: date-time }
        specific_users: { type: array, items: { $ref: '#/components/schemas/Recipient' } }
    Recipient:
      type: object
      required: [id, name, is_shared_with]
      properties:
        id: { type: integer }
        name: { type: string }
        is_shared_with: { type: boolean }
        is_shared_since: { type: string }
        is_shared_since_iso: { type: string, format: date-time }
        expires_at: { type: string, format: date-time }
    IconName:
      type: object
      required: [filename]
      properties:
        filename: { type: string }
    UserInput:
      type: object
      required: [name, email, password, password_confirmation, is_admin]
      properties:
        name: { type: string, maxLength: 191 }
        email: { type: string, maxLength: 191 }
        password: { type: string, minLength: 8 }
        password_confirmation: { type: string }
        is_admin: { type: boolean }
    User:
      type: object
      required: [id, name, email, oauth_provider, authenticated_by_proxy, preferences, appSettings, is_admin, is_auditor]
      properties:
        id: { type: integer }
        name: { type: string }
        email: { type: string }
        oauth_provider: { type: string, enum: [openid, github, null], nullable: true }
        authenticated_by_proxy: { type: boolean }
        preferences: { type: object, additionalProperties: true }
        appSettings: { $ref: '#/components/schemas/AppSettings' }
        is_admin: { type: boolean }
        is_auditor: { type: boolean }
    AppSettings:
      type: object
      required: [enableSharing, enableAllUsersSharingScope]
      properties:
        enableSharing: { type: boolean }
        enableAllUsersSharingScope: { type: boolean }
    UserRow:
      allOf:
        - { $ref: '#/components/schemas/User' }
        - type: object
          required: [oauth_id, twofaccounts_count, last_seen_at, last_seen_at_iso, created_at, created_at_iso]
          properties:
            oauth_id: { type: string, nullable: true }
            twofaccounts_count: { type: integer }
            last_seen_at: { type: string, description: Such as "3 weeks ago". }
            last_seen_at_iso: { type: string, format: date-time }
            created_at: { type: string }
            created_at_iso: { type: string, format: date-time }
    UserDetail:
      type: object
      required: [info, password_reset, password_reset_iso, valid_personal_access_tokens, webauthn_credentials]
      properties:
        info: { $ref: '#/components/schemas/UserRow' }
        password_reset: { oneOf: [{ type: string }, { type: integer }], nullable: true, description: "When the pending link was issued, in APP_TIMEZONE, or 0 once it has expired." }
        password_reset_iso: { type: string, format: date-time, nullable: true }
        valid_personal_access_tokens: { type: integer }
        webauthn_credentials: { type: integer }
    SignIn:
      type: object
      required: [id, ip_address, user_agent, browser, platform, device, login_at, login_at_iso, logout_at, logout_at_iso, login_successful, duration, login_method]
      properties:
        id: { type: integer }
        ip_address: { type: string }
        user_agent: { type: string }
        browser: { type: string }
        platform: { type: string }
        device: { type: string }
        login_at: { type: string, nullable: true }
        login_at_iso: { type: string, format: date-time, nullable: true }
        logout_at: { type: string, nullable: true }
        logout_at_iso: { type: string, format: date-time, nullable: true }
        login_successful: { type: boolean }
        duration: { type: string, nullable: true }
        login_method: { type: string, enum: [password, webauthn, null], nullable: true }
    ValueInput:
      type: object
      required: [value]
      properties:
        value: { $ref: '#/components/schemas/Value' }
    Setting:
      type: object
      required: [key, value]
      properties:
        key: { type: string }
        value: { $ref: '#/components/schemas/Value' }
    Preference:
      allOf:
        - { $ref: '#/components/schemas/Setting' }
        - type: object
          required: [locked]
          properties:
            locked: { type: boolean }
    Feature:
      type: object
      required: [name, state]
      properties:
        name: { type: string }
        state: { type: string, enum: [enabled, disabled] }
    CloudEvent:
      type: object
      required: [specversion, id, source, type, time, subject, actor, datacontenttype, data]
      properties:
        specversion: { type: string, enum: ['1.0'] }
        id: { type: string, description: "The position and index, such as 12-0." }
        source: { type: string }
        type: { type: string }
        time: { type: string, format: date-time }
        subject: { type: string }
        actor: { type: string }
        datacontenttype: { type: string }
        data: { type: object, additionalProperties: true, description: See /asyncapi.yaml. }
    EventPage:
      type: object
      required: [events, next]
      properties:
        events: { type: array, items: { $ref: '#/components/schemas/CloudEvent' } }
        next: { type: string, nullable: true, description: "The `after` of the following page, or null at the end." }
    Timeline:
      type: object
      required: [events, next]
      properties:
        events: { type: array, items: { $ref: '#/components/schemas/Line' } }
        next: { type: string, nullable: true, description: "The `after` of the following page, or null at the end." }
    Line:
      type: object
      required: [id, time, type, actor, sentence, parts, refused, data]
      properties:
        id: { type: string }
        time: { type: string, format: date-time }
        type: { type: string }
        actor: { type: string }
        sentence: { type: string }
        parts: { type: array, items: { $ref: '#/components/schemas/Part' } }
        refused: { type: boolean }
        client: { $ref: '#/components/schemas/Client' }
        data: { type: object, additionalProperties: true }
    Part:
      type: object
      required: [text]
      properties:
        text: { type: string }
        user: { type: integer }
        account: { type: integer }
    Client:
      type: object
      properties:
        address: { type: string }
        user_agent: { type: string }
    PastState:
      type: object
      required: [position, time, users, settings, access]
      properties:
        position: { type: integer }
        time: { type: string, format: date-time, nullable: true }
        users: { type: array, items: { $ref: '#/components/schemas/PastUser' } }
        settings: { type: object, additionalProperties: true }
        access: { type: array, items: { $ref: '#/components/schemas/Access' } }
    PastUser:
      type: object
      required: [id, name, email, is_admin, is_auditor, erased]
      properties:
        id: { type: integer }
        name: { type: string, nullable: true }
        email: { type: string, nullable: true }
        is_admin: { type: boolean }
        is_auditor: { type: boolean }
        erased: { type: boolean }
    Access:
      type: object
      required: [account, owner, users]
      properties:
        account: { type: integer }
        owner: { type: integer }
        users: { type: array, items: { type: integer }, description: Who else could get a code. }
    Exposure:
      type: object
      required: [user, accounts]
      properties:
        user: { type: integer }
        accounts: { type: array, items: { $ref: '#/components/schemas/Exposed' } }
    Exposed:
      type: object
      required: [account, owner, could_see, codes_seen, secret_seen, last_seen_at, can_see, rotated, deleted]
      properties:
        account: { type: integer }
        owner: { type: integer }
        could_see: { type: boolean }
        codes_seen: { type: integer }
        secret_seen: { type: boolean }
        last_seen_at: { type: string, format: date-time, nullable: true }
        can_see: { type: boolean }
        rotated: { type: boolean }
        deleted: { type: boolean }
    Webhook:
      type: object
      required: [id, url, types, created_at, created_by, last_result]
      properties:
        id: { type: integer }
        url: { type: string }
        types: { type: array, items: { type: string } }
        created_at: { type: string, format: date-time }
        created_by: { type: string }
        last_result: { allOf: [{ $ref: '#/components/schemas/Attempt' }], nullable: true }
        secret: { type: string }
    Delivery:
      type: object
      required: [delivered, error]
      properties:
        delivered: { type: boolean }
        error: { type: string, nullable: true }
    Attempt:
      allOf:
        - { $ref: '#/components/schemas/Delivery' }
        - type: object
          required: [event, at, failures, retry_at]
          properties:
            event: { type: string }
            at: { type: string, format: date-time }
            failures: { type: integer }
            retry_at: { type: string, format: date-time, nullable: true }
    Consumer:
      type: object
      required: [id, name, url, user, stream, durable, behind, connections, created_at, created_by]
      properties:
        id: { type: integer }
        name: { type: string }
        url: { type: string, nullable: true }
        user: { type: string }
        password: { type: string }
        stream: { type: string }
        durable: { type: string }
        behind: { type: integer }
        connections: { type: integer }
        created_at: { type: string, format: date-time }
        created_by: { type: string }
