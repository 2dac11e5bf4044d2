# Generated from events/ by `go generate ./events`. Do not edit.
asyncapi: 3.0.0
info:
  title: Twofold events
  version: "1"
  description: >-
    The public part of every event, as CloudEvents 1.0 JSON. The same messages
    come from the NATS JetStream stream TWOFOLD_EVENTS, from
    GET /api/v1/events/stream as server-sent events, and from webhooks. Types,
    fields and the values of a choice are only ever added, so skip those that you
    do not know.
defaultContentType: application/cloudevents+json
servers:
  nats:
    host: "{address}"
    protocol: nats
    description: POST /api/v1/consumers gives the address, credentials and a durable to pull from.
    variables:
      address:
        default: localhost:4222
    security:
      - type: userPassword
channels:
  access.denied:
    address: twofold.events.access.denied
    messages:
      event:
        $ref: "#/components/messages/access.denied"
  account.created:
    address: twofold.events.account.created
    messages:
      event:
        $ref: "#/components/messages/account.created"
  account.deleted:
    address: twofold.events.account.deleted
    messages:
      event:
        $ref: "#/components/messages/account.deleted"
  account.transferred:
    address: twofold.events.account.transferred
    messages:
      event:
        $ref: "#/components/messages/account.transferred"
  account.updated:
    address: twofold.events.account.updated
    messages:
      event:
        $ref: "#/components/messages/account.updated"
  accounts.filed:
    address: twofold.events.accounts.filed
    messages:
      event:
        $ref: "#/components/messages/accounts.filed"
  accounts.ordered:
    address: twofold.events.accounts.ordered
    messages:
      event:
        $ref: "#/components/messages/accounts.ordered"
  all_users_share.granted:
    address: twofold.events.all_users_share.granted
    messages:
      event:
        $ref: "#/components/messages/all_users_share.granted"
  all_users_share.revoked:
    address: twofold.events.all_users_share.revoked
    messages:
      event:
        $ref: "#/components/messages/all_users_share.revoked"
  all_users_sharing.toggled:
    address: twofold.events.all_users_sharing.toggled
    messages:
      event:
        $ref: "#/components/messages/all_users_sharing.toggled"
  auditor.toggled:
    address: twofold.events.auditor.toggled
    messages:
      event:
        $ref: "#/components/messages/auditor.toggled"
  code.revealed:
    address: twofold.events.code.revealed
    messages:
      event:
        $ref: "#/components/messages/code.revealed"
  consumer.created:
    address: twofold.events.consumer.created
    messages:
      event:
        $ref: "#/components/messages/consumer.created"
  consumer.revoked:
    address: twofold.events.consumer.revoked
    messages:
      event:
        $ref: "#/components/messages/consumer.revoked"
  counter.advanced:
    address: twofold.events.counter.advanced
    messages:
      event:
        $ref: "#/components/messages/counter.advanced"
  group.created:
    address: twofold.events.group.created
    messages:
      event:
        $ref: "#/components/messages/group.created"
  group.deleted:
    address: twofold.events.group.deleted
    messages:
      event:
        $ref: "#/components/messages/group.deleted"
  group.updated:
    address: twofold.events.group.updated
    messages:
      event:
        $ref: "#/components/messages/group.updated"
  groups.ordered:
    address: twofold.events.groups.ordered
    messages:
      event:
        $ref: "#/components/messages/groups.ordered"
  icon.deleted:
    address: twofold.events.icon.deleted
    messages:
      event:
        $ref: "#/components/messages/icon.deleted"
  icon.stored:
    address: twofold.events.icon.stored
    messages:
      event:
        $ref: "#/components/messages/icon.stored"
  identity.linked:
    address: twofold.events.identity.linked
    messages:
      event:
        $ref: "#/components/messages/identity.linked"
  identity.unlinked:
    address: twofold.events.identity.unlinked
    messages:
      event:
        $ref: "#/components/messages/identity.unlinked"
  instance.restored:
    address: twofold.events.instance.restored
    messages:
      event:
        $ref: "#/components/messages/instance.restored"
  link.issued:
    address: twofold.events.link.issued
    messages:
      event:
        $ref: "#/components/messages/link.issued"
  link.used:
    address: twofold.events.link.used
    messages:
      event:
        $ref: "#/components/messages/link.used"
  mail.failed:
    address: twofold.events.mail.failed
    messages:
      event:
        $ref: "#/components/messages/mail.failed"
  migration.finished:
    address: twofold.events.migration.finished
    messages:
      event:
        $ref: "#/components/messages/migration.finished"
  migration.started:
    address: twofold.events.migration.started
    messages:
      event:
        $ref: "#/components/messages/migration.started"
  passkey.advanced:
    address: twofold.events.passkey.advanced
    messages:
      event:
        $ref: "#/components/messages/passkey.advanced"
  passkey.registered:
    address: twofold.events.passkey.registered
    messages:
      event:
        $ref: "#/components/messages/passkey.registered"
  passkey.renamed:
    address: twofold.events.passkey.renamed
    messages:
      event:
        $ref: "#/components/messages/passkey.renamed"
  passkey.revoked:
    address: twofold.events.passkey.revoked
    messages:
      event:
        $ref: "#/components/messages/passkey.revoked"
  passkeys.revoked:
    address: twofold.events.passkeys.revoked
    messages:
      event:
        $ref: "#/components/messages/passkeys.revoked"
  password.changed:
    address: twofold.events.password.changed
    messages:
      event:
        $ref: "#/components/messages/password.changed"
  password.rehashed:
    address: twofold.events.password.rehashed
    messages:
      event:
        $ref: "#/components/messages/password.rehashed"
  preference.set:
    address: twofold.events.preference.set
    messages:
      event:
        $ref: "#/components/messages/preference.set"
  profile.updated:
    address: twofold.events.profile.updated
    messages:
      event:
        $ref: "#/components/messages/profile.updated"
  qrcode.revealed:
    address: twofold.events.qrcode.revealed
    messages:
      event:
        $ref: "#/components/messages/qrcode.revealed"
  secret.exported:
    address: twofold.events.secret.exported
    messages:
      event:
        $ref: "#/components/messages/secret.exported"
  secret.revealed:
    address: twofold.events.secret.revealed
    messages:
      event:
        $ref: "#/components/messages/secret.revealed"
  setting.changed:
    address: twofold.events.setting.changed
    messages:
      event:
        $ref: "#/components/messages/setting.changed"
  setting.removed:
    address: twofold.events.setting.removed
    messages:
      event:
        $ref: "#/components/messages/setting.removed"
  setting.toggled:
    address: twofold.events.setting.toggled
    messages:
      event:
        $ref: "#/components/messages/setting.toggled"
  share.granted:
    address: twofold.events.share.granted
    messages:
      event:
        $ref: "#/components/messages/share.granted"
  share.rescheduled:
    address: twofold.events.share.rescheduled
    messages:
      event:
        $ref: "#/components/messages/share.rescheduled"
  share.revoked:
    address: twofold.events.share.revoked
    messages:
      event:
        $ref: "#/components/messages/share.revoked"
  sharing.toggled:
    address: twofold.events.sharing.toggled
    messages:
      event:
        $ref: "#/components/messages/sharing.toggled"
  signin.failed:
    address: twofold.events.signin.failed
    messages:
      event:
        $ref: "#/components/messages/signin.failed"
  token.issued:
    address: twofold.events.token.issued
    messages:
      event:
        $ref: "#/components/messages/token.issued"
  token.revoked:
    address: twofold.events.token.revoked
    messages:
      event:
        $ref: "#/components/messages/token.revoked"
  tokens.purged:
    address: twofold.events.tokens.purged
    messages:
      event:
        $ref: "#/components/messages/tokens.purged"
  tokens.revoked:
    address: twofold.events.tokens.revoked
    messages:
      event:
        $ref: "#/components/messages/tokens.revoked"
  user.deleted:
    address: twofold.events.user.deleted
    messages:
      event:
        $ref: "#/components/messages/user.deleted"
  user.demoted:
    address: twofold.events.user.demoted
    messages:
      event:
        $ref: "#/components/messages/user.demoted"
  user.promoted:
    address: twofold.events.user.promoted
    messages:
      event:
        $ref: "#/components/messages/user.promoted"
  user.registered:
    address: twofold.events.user.registered
    messages:
      event:
        $ref: "#/components/messages/user.registered"
  user.signed_in:
    address: twofold.events.user.signed_in
    messages:
      event:
        $ref: "#/components/messages/user.signed_in"
  user.signed_out:
    address: twofold.events.user.signed_out
    messages:
      event:
        $ref: "#/components/messages/user.signed_out"
  user.visited:
    address: twofold.events.user.visited
    messages:
      event:
        $ref: "#/components/messages/user.visited"
  webhook.created:
    address: twofold.events.webhook.created
    messages:
      event:
        $ref: "#/components/messages/webhook.created"
  webhook.deleted:
    address: twofold.events.webhook.deleted
    messages:
      event:
        $ref: "#/components/messages/webhook.deleted"
operations:
  access.denied:
    action: send
    channel:
      $ref: "#/channels/access.denied"
  account.created:
    action: send
    channel:
      $ref: "#/channels/account.created"
  account.deleted:
    action: send
    channel:
      $ref: "#/channels/account.deleted"
  account.transferred:
    action: send
    channel:
      $ref: "#/channels/account.transferred"
  account.updated:
    action: send
    channel:
      $ref: "#/channels/account.updated"
  accounts.filed:
    action: send
    channel:
      $ref: "#/channels/accounts.filed"
  accounts.ordered:
    action: send
    channel:
      $ref: "#/channels/accounts.ordered"
  all_users_share.granted:
    action: send
    channel:
      $ref: "#/channels/all_users_share.granted"
  all_users_share.revoked:
    action: send
    channel:
      $ref: "#/channels/all_users_share.revoked"
  all_users_sharing.toggled:
    action: send
    channel:
      $ref: "#/channels/all_users_sharing.toggled"
  auditor.toggled:
    action: send
    channel:
      $ref: "#/channels/auditor.toggled"
  code.revealed:
    action: send
    channel:
      $ref: "#/channels/code.revealed"
  consumer.created:
    action: send
    channel:
      $ref: "#/channels/consumer.created"
  consumer.revoked:
    action: send
    channel:
      $ref: "#/channels/consumer.revoked"
  counter.advanced:
    action: send
    channel:
      $ref: "#/channels/counter.advanced"
  group.created:
    action: send
    channel:
      $ref: "#/channels/group.created"
  group.deleted:
    action: send
    channel:
      $ref: "#/channels/group.deleted"
  group.updated:
    action: send
    channel:
      $ref: "#/channels/group.updated"
  groups.ordered:
    action: send
    channel:
      $ref: "#/channels/groups.ordered"
  icon.deleted:
    action: send
    channel:
      $ref: "#/channels/icon.deleted"
  icon.stored:
    action: send
    channel:
      $ref: "#/channels/icon.stored"
  identity.linked:
    action: send
    channel:
      $ref: "#/channels/identity.linked"
  identity.unlinked:
    action: send
    channel:
      $ref: "#/channels/identity.unlinked"
  instance.restored:
    action: send
    channel:
      $ref: "#/channels/instance.restored"
  link.issued:
    action: send
    channel:
      $ref: "#/channels/link.issued"
  link.used:
    action: send
    channel:
      $ref: "#/channels/link.used"
  mail.failed:
    action: send
    channel:
      $ref: "#/channels/mail.failed"
  migration.finished:
    action: send
    channel:
      $ref: "#/channels/migration.finished"
  migration.started:
    action: send
    channel:
      $ref: "#/channels/migration.started"
  passkey.advanced:
    action: send
    channel:
      $ref: "#/channels/passkey.advanced"
  passkey.registered:
    action: send
    channel:
      $ref: "#/channels/passkey.registered"
  passkey.renamed:
    action: send
    channel:
      $ref: "#/channels/passkey.renamed"
  passkey.revoked:
    action: send
    channel:
      $ref: "#/channels/passkey.revoked"
  passkeys.revoked:
    action: send
    channel:
      $ref: "#/channels/passkeys.revoked"
  password.changed:
    action: send
    channel:
      $ref: "#/channels/password.changed"
  password.rehashed:
    action: send
    channel:
      $ref: "#/channels/password.rehashed"
  preference.set:
    action: send
    channel:
      $ref: "#/channels/preference.set"
  profile.updated:
    action: send
    channel:
      $ref: "#/channels/profile.updated"
  qrcode.revealed:
    action: send
    channel:
      $ref: "#/channels/qrcode.revealed"
  secret.exported:
    action: send
    channel:
      $ref: "#/channels/secret.exported"
  secret.revealed:
    action: send
    channel:
      $ref: "#/channels/secret.revealed"
  setting.changed:
    action: send
    channel:
      $ref: "#/channels/setting.changed"
  setting.removed:
    action: send
    channel:
      $ref: "#/channels/setting.removed"
  setting.toggled:
    action: send
    channel:
      $ref: "#/channels/setting.toggled"
  share.granted:
    action: send
    channel:
      $ref: "#/channels/share.granted"
  share.rescheduled:
    action: send
    channel:
      $ref: "#/channels/share.rescheduled"
  share.revoked:
    action: send
    channel:
      $ref: "#/channels/share.revoked"
  sharing.toggled:
    action: send
    channel:
      $ref: "#/channels/sharing.toggled"
  signin.failed:
    action: send
    channel:
      $ref: "#/channels/signin.failed"
  token.issued:
    action: send
    channel:
      $ref: "#/channels/token.issued"
  token.revoked:
    action: send
    channel:
      $ref: "#/channels/token.revoked"
  tokens.purged:
    action: send
    channel:
      $ref: "#/channels/tokens.purged"
  tokens.revoked:
    action: send
    channel:
      $ref: "#/channels/tokens.revoked"
  user.deleted:
    action: send
    channel:
      $ref: "#/channels/user.deleted"
  user.demoted:
    action: send
    channel:
      $ref: "#/channels/user.demoted"
  user.promoted:
    action: send
    channel:
      $ref: "#/channels/user.promoted"
  user.registered:
    action: send
    channel:
      $ref: "#/channels/user.registered"
  user.signed_in:
    action: send
    channel:
      $ref: "#/channels/user.signed_in"
  user.signed_out:
    action: send
    channel:
      $ref: "#/channels/user.signed_out"
  user.visited:
    action: send
    channel:
      $ref: "#/channels/user.visited"
  webhook.created:
    action: send
    channel:
      $ref: "#/channels/webhook.created"
  webhook.deleted:
    action: send
    channel:
      $ref: "#/channels/webhook.deleted"
components:
  schemas:
    CloudEvent:
      type: object
      required: [specversion, id, source, type, time, subject, actor, datacontenttype, data]
      properties:
        specversion:
          const: "1.0"
        id:
          type: string
          pattern: "^[0-9]+-[0-9]+$"
          description: The position of the commit in the log, and the event's index in it.
        source:
          type: string
          description: Names the history. It changes when a backup is restored, because IDs may then repeat.
        type:
          type: string
        time:
          type: string
          format: date-time
        subject:
          type: string
          description: What the event is about, such as instance, user/3, account/7 or icon/2.
        actor:
          type: string
          description: Who caused it, such as user/3, operator, system, sso or anonymous.
        datacontenttype:
          const: application/json
        data:
          type: object
  messages:
    access.denied:
      name: twofold.access.denied
      summary: "A signed-in user was refused. A flood of refusals is counted in the next one recorded."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.access.denied
              data:
                type: object
                required: ["action"]
                properties:
                  "action":
                    title: route name
                    type: string
                  "account":
                    title: account ID
                    description: "`account` and `user` are what the request aimed at, if anything."
                    type: integer
                  "user":
                    title: user ID
                    type: integer
                  "omitted":
                    title: number
                    description: "`omitted` counts the actor's refusals since their last recorded one, which came too quickly to be recorded themselves."
                    type: integer
    account.created:
      name: twofold.account.created
      summary: "A 2FA account was added to someone's vault."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.account.created
              data:
                type: object
                required: ["account", "owner"]
                properties:
                  "account":
                    title: account ID
                    type: integer
                  "owner":
                    title: user ID
                    type: integer
                  "group":
                    title: group ID
                    description: "`group` is the owner's group in which the account starts, if any."
                    type: integer
                  "icon":
                    title: icon ID
                    type: integer
    account.deleted:
      name: twofold.account.deleted
      summary: "The owner deleted a 2FA account, and its label and secret were erased."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.account.deleted
              data:
                type: object
                required: ["account", "owner"]
                properties:
                  "account":
                    title: account ID
                    type: integer
                  "owner":
                    title: user ID
                    type: integer
    account.transferred:
      name: twofold.account.transferred
      summary: "The owner gave a 2FA account to another user."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.account.transferred
              data:
                type: object
                required: ["account", "from", "to"]
                properties:
                  "account":
                    title: account ID
                    type: integer
                  "from":
                    title: user ID
                    type: integer
                  "to":
                    title: user ID
                    type: integer
    account.updated:
      name: twofold.account.updated
      summary: "The owner edited a 2FA account."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.account.updated
              data:
                type: object
                required: ["account", "secret_changed"]
                properties:
                  "account":
                    title: account ID
                    type: integer
                  "icon":
                    title: icon ID
                    type: integer
                  "secret_changed":
                    title: flag
                    description: "`secret_changed` means that whoever saw the secret before no longer knows it."
                    type: boolean
    accounts.filed:
      name: twofold.accounts.filed
      summary: "A user moved accounts into one of their groups, or out of them."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.accounts.filed
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "group":
                    title: group ID
                    type: integer
    accounts.ordered:
      name: twofold.accounts.ordered
      summary: "A user reordered their list of accounts."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.accounts.ordered
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    all_users_share.granted:
      name: twofold.all_users_share.granted
      summary: "The owner shared a 2FA account with all users, in place of any named shares."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.all_users_share.granted
              data:
                type: object
                required: ["account", "owner"]
                properties:
                  "account":
                    title: account ID
                    type: integer
                  "owner":
                    title: user ID
                    type: integer
                  "expires_at":
                    title: time
                    description: "`expires_at` is the first instant without access, or zero for never."
                    type: string
                    format: date-time
    all_users_share.revoked:
      name: twofold.all_users_share.revoked
      summary: "The owner stopped sharing a 2FA account with all users."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.all_users_share.revoked
              data:
                type: object
                required: ["account", "owner", "dormant"]
                properties:
                  "account":
                    title: account ID
                    type: integer
                  "owner":
                    title: user ID
                    type: integer
                  "dormant":
                    title: flag
                    description: "`dormant` means that the share had expired or its scope was switched off, so nobody lost access."
                    type: boolean
    all_users_sharing.toggled:
      name: twofold.all_users_sharing.toggled
      summary: "Sharing with all users was switched on or off."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.all_users_sharing.toggled
              data:
                type: object
                required: ["enabled"]
                properties:
                  "enabled":
                    title: flag
                    type: boolean
    auditor.toggled:
      name: twofold.auditor.toggled
      summary: "A user became an auditor, or ceased to be one."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.auditor.toggled
              data:
                type: object
                required: ["user", "enabled"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "enabled":
                    title: flag
                    type: boolean
    code.revealed:
      name: twofold.code.revealed
      summary: "A user got the code of one account, or of each account in a list."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.code.revealed
              data:
                type: object
                required: ["accounts"]
                properties:
                  "accounts":
                    title: list of account IDs
                    type: [array, "null"]
                    items:
                      type: integer
    consumer.created:
      name: twofold.consumer.created
      summary: "An administrator created credentials for reading the feed on NATS."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.consumer.created
              data:
                type: object
                required: ["consumer"]
                properties:
                  "consumer":
                    title: consumer ID
                    type: integer
    consumer.revoked:
      name: twofold.consumer.revoked
      summary: "An administrator revoked a consumer's credentials."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.consumer.revoked
              data:
                type: object
                required: ["consumer"]
                properties:
                  "consumer":
                    title: consumer ID
                    type: integer
    counter.advanced:
      name: twofold.counter.advanced
      summary: "The counter of an HOTP account moved on, because a code was taken."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.counter.advanced
              data:
                type: object
                required: ["account"]
                properties:
                  "account":
                    title: account ID
                    type: integer
    group.created:
      name: twofold.group.created
      summary: "A user created a group for their accounts."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.group.created
              data:
                type: object
                required: ["user", "group"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "group":
                    title: group ID
                    type: integer
    group.deleted:
      name: twofold.group.deleted
      summary: "A user deleted one of their groups, but not its accounts."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.group.deleted
              data:
                type: object
                required: ["user", "group"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "group":
                    title: group ID
                    type: integer
    group.updated:
      name: twofold.group.updated
      summary: "A user edited one of their groups."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.group.updated
              data:
                type: object
                required: ["user", "group"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "group":
                    title: group ID
                    type: integer
    groups.ordered:
      name: twofold.groups.ordered
      summary: "A user reordered their groups."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.groups.ordered
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    icon.deleted:
      name: twofold.icon.deleted
      summary: "An icon was deleted on request, or because no account had taken it up."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.icon.deleted
              data:
                type: object
                required: ["icon"]
                properties:
                  "icon":
                    title: icon ID
                    type: integer
    icon.stored:
      name: twofold.icon.stored
      summary: "An icon was uploaded, imported or looked up."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.icon.stored
              data:
                type: object
                required: ["icon", "uploader", "size"]
                properties:
                  "icon":
                    title: icon ID
                    type: integer
                  "uploader":
                    title: user ID
                    type: integer
                  "size":
                    title: number
                    description: "`size` is the picture's length in bytes."
                    type: integer
    identity.linked:
      name: twofold.identity.linked
      summary: "A user registered through single sign-on, or linked an identity to their account."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.identity.linked
              data:
                type: object
                required: ["user", "provider", "founding"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "provider":
                    title: choice
                    type: string
                    examples: ["openid", "github"]
                  "founding":
                    title: flag
                    description: "`founding` means that the user registered through the provider, which therefore keeps their name and email up to date."
                    type: boolean
    identity.unlinked:
      name: twofold.identity.unlinked
      summary: "A single sign-on identity was unlinked from a user."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.identity.unlinked
              data:
                type: object
                required: ["user", "provider"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "provider":
                    title: choice
                    type: string
                    examples: ["openid", "github"]
    instance.restored:
      name: twofold.instance.restored
      summary: "Twofold carried on from a backup or a shortened log. From this event on the source is new, because IDs may repeat."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.instance.restored
              data:
                type: object
    link.issued:
      name: twofold.link.issued
      summary: "A single-use link to reset a password or recover from a lost passkey was issued, ending any earlier one."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.link.issued
              data:
                type: object
                required: ["user", "purpose", "mailed"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "purpose":
                    title: choice
                    type: string
                    examples: ["password_reset", "passkey_recovery"]
                  "mailed":
                    title: flag
                    description: "`mailed` is false for a link that was printed for the operator."
                    type: boolean
    link.used:
      name: twofold.link.used
      summary: "A password reset or passkey recovery link was used."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.link.used
              data:
                type: object
                required: ["user", "purpose"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "purpose":
                    title: choice
                    type: string
                    examples: ["password_reset", "passkey_recovery"]
    mail.failed:
      name: twofold.mail.failed
      summary: "An email could not be sent. Recorded at its first failure, and when it is given up."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.mail.failed
              data:
                type: object
                required: ["user", "final"]
                properties:
                  "user":
                    title: user ID
                    description: "`user` is the recipient."
                    type: integer
                  "code":
                    title: number
                    description: "`code` is the SMTP reply code, if there was one."
                    type: integer
                  "final":
                    title: flag
                    description: "`final` means that the email will not be tried again."
                    type: boolean
    migration.finished:
      name: twofold.migration.finished
      summary: "A 2FAuth installation was taken over, and every account's code was found to match its source."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.migration.finished
              data:
                type: object
                required: ["last_user", "last_account", "last_group"]
                properties:
                  "last_user":
                    title: number
                    type: integer
                  "last_account":
                    title: number
                    type: integer
                  "last_group":
                    title: number
                    type: integer
    migration.started:
      name: twofold.migration.started
      summary: "The operator began to take over a 2FAuth installation. Until that has finished, no server starts."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.migration.started
              data:
                type: object
    passkey.advanced:
      name: twofold.passkey.advanced
      summary: "A sign-in moved a passkey's counter, or first told whether it can be backed up."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.passkey.advanced
              data:
                type: object
                required: ["user", "passkey"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "passkey":
                    title: passkey ID
                    type: string
    passkey.registered:
      name: twofold.passkey.registered
      summary: "A user added a passkey."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.passkey.registered
              data:
                type: object
                required: ["user", "passkey"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "passkey":
                    title: passkey ID
                    type: string
    passkey.renamed:
      name: twofold.passkey.renamed
      summary: "A passkey got a new name."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.passkey.renamed
              data:
                type: object
                required: ["user", "passkey"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "passkey":
                    title: passkey ID
                    type: string
    passkey.revoked:
      name: twofold.passkey.revoked
      summary: "One passkey was revoked."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.passkey.revoked
              data:
                type: object
                required: ["user", "passkey"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "passkey":
                    title: passkey ID
                    type: string
    passkeys.revoked:
      name: twofold.passkeys.revoked
      summary: "Every passkey of a user was revoked."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.passkeys.revoked
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    password.changed:
      name: twofold.password.changed
      summary: "A user's password was replaced, which ends their other sign-ins."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.password.changed
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    password.rehashed:
      name: twofold.password.rehashed
      summary: "A sign-in upgraded the hash of an unchanged password."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.password.rehashed
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    preference.set:
      name: twofold.preference.set
      summary: "One of a user's preferences changed."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.preference.set
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    profile.updated:
      name: twofold.profile.updated
      summary: "A user's name or email changed."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.profile.updated
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    qrcode.revealed:
      name: twofold.qrcode.revealed
      summary: "The owner saw the QR code of an account, which holds its secret."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.qrcode.revealed
              data:
                type: object
                required: ["account"]
                properties:
                  "account":
                    title: account ID
                    type: integer
    secret.exported:
      name: twofold.secret.exported
      summary: "The owner exported accounts with their secrets."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.secret.exported
              data:
                type: object
                required: ["accounts"]
                properties:
                  "accounts":
                    title: list of account IDs
                    type: [array, "null"]
                    items:
                      type: integer
    secret.revealed:
      name: twofold.secret.revealed
      summary: "A reply held the secret of one account, or of each account in a list."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.secret.revealed
              data:
                type: object
                required: ["accounts"]
                properties:
                  "accounts":
                    title: list of account IDs
                    type: [array, "null"]
                    items:
                      type: integer
    setting.changed:
      name: twofold.setting.changed
      summary: "A setting that is not a switch got a new value."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.setting.changed
              data:
                type: object
                required: []
                properties:
                  "setting":
                    title: setting name
                    description: "`setting` is empty for a custom setting, whose name is sealed."
                    type: string
    setting.removed:
      name: twofold.setting.removed
      summary: "A custom setting was deleted, or a built-in one cleared."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.setting.removed
              data:
                type: object
                required: []
                properties:
                  "setting":
                    title: setting name
                    description: "`setting` is empty for a custom setting, whose name is sealed."
                    type: string
    setting.toggled:
      name: twofold.setting.toggled
      summary: "A built-in switch, other than the two for sharing, was set."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.setting.toggled
              data:
                type: object
                required: ["setting", "enabled"]
                properties:
                  "setting":
                    title: setting name
                    type: string
                  "enabled":
                    title: flag
                    type: boolean
    share.granted:
      name: twofold.share.granted
      summary: "The owner shared a 2FA account with named users."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.share.granted
              data:
                type: object
                required: ["account", "users"]
                properties:
                  "account":
                    title: account ID
                    type: integer
                  "users":
                    title: list of user IDs
                    type: [array, "null"]
                    items:
                      type: integer
                  "expires_at":
                    title: time
                    description: "`expires_at` is the first instant without access, or zero for never."
                    type: string
                    format: date-time
    share.rescheduled:
      name: twofold.share.rescheduled
      summary: "The owner changed when a share expires."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.share.rescheduled
              data:
                type: object
                required: ["account"]
                properties:
                  "account":
                    title: account ID
                    type: integer
                  "users":
                    title: list of user IDs
                    description: "`users` is empty for the share with all users."
                    type: [array, "null"]
                    items:
                      type: integer
                  "expires_at":
                    title: time
                    description: "`expires_at` is the first instant without access, or zero for never."
                    type: string
                    format: date-time
    share.revoked:
      name: twofold.share.revoked
      summary: "The owner stopped sharing a 2FA account with named users."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.share.revoked
              data:
                type: object
                required: ["account", "users", "dormant"]
                properties:
                  "account":
                    title: account ID
                    type: integer
                  "users":
                    title: list of user IDs
                    type: [array, "null"]
                    items:
                      type: integer
                  "dormant":
                    title: flag
                    description: "`dormant` means that the shares had expired, so nobody lost access."
                    type: boolean
    sharing.toggled:
      name: twofold.sharing.toggled
      summary: "Sharing was switched on or off."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.sharing.toggled
              data:
                type: object
                required: ["enabled"]
                properties:
                  "enabled":
                    title: flag
                    type: boolean
    signin.failed:
      name: twofold.signin.failed
      summary: "Someone failed to sign in as a known user. Attempts on unknown emails are not recorded."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.signin.failed
              data:
                type: object
                required: ["user", "method"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "method":
                    title: choice
                    type: string
                    examples: ["password", "webauthn", "sso", "proxy"]
    token.issued:
      name: twofold.token.issued
      summary: "A personal access token was created."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.token.issued
              data:
                type: object
                required: ["user", "token", "expires_at"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "token":
                    title: token ID
                    type: string
                  "expires_at":
                    title: time
                    type: string
                    format: date-time
    token.revoked:
      name: twofold.token.revoked
      summary: "One personal access token was revoked."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.token.revoked
              data:
                type: object
                required: ["user", "token"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "token":
                    title: token ID
                    type: string
    tokens.purged:
      name: twofold.tokens.purged
      summary: "Revoked or expired tokens were dropped from the read models."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.tokens.purged
              data:
                type: object
                required: ["revoked", "expired"]
                properties:
                  "revoked":
                    title: flag
                    type: boolean
                  "expired":
                    title: flag
                    type: boolean
    tokens.revoked:
      name: twofold.tokens.revoked
      summary: "Every personal access token of a user was revoked."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.tokens.revoked
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    user.deleted:
      name: twofold.user.deleted
      summary: "A user was deleted, with all that they own, and their personal data erased."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.user.deleted
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    user.demoted:
      name: twofold.user.demoted
      summary: "A user ceased to be an administrator."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.user.demoted
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    user.promoted:
      name: twofold.user.promoted
      summary: "A user became an administrator."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.user.promoted
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    user.registered:
      name: twofold.user.registered
      summary: "Someone registered, or an administrator created a user."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.user.registered
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    user.signed_in:
      name: twofold.user.signed_in
      summary: "A user signed in."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.user.signed_in
              data:
                type: object
                required: ["user", "method"]
                properties:
                  "user":
                    title: user ID
                    type: integer
                  "method":
                    title: choice
                    type: string
                    examples: ["password", "webauthn", "sso", "proxy"]
    user.signed_out:
      name: twofold.user.signed_out
      summary: "A user signed out, or was signed out for being idle."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.user.signed_out
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    user.visited:
      name: twofold.user.visited
      summary: "A signed-in user used Twofold in a browser. Recorded at most every 15 minutes for each sign-in."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.user.visited
              data:
                type: object
                required: ["user"]
                properties:
                  "user":
                    title: user ID
                    type: integer
    webhook.created:
      name: twofold.webhook.created
      summary: "An administrator added a webhook."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.webhook.created
              data:
                type: object
                required: ["webhook"]
                properties:
                  "webhook":
                    title: webhook ID
                    type: integer
    webhook.deleted:
      name: twofold.webhook.deleted
      summary: "An administrator removed a webhook."
      payload:
        allOf:
          - $ref: "#/components/schemas/CloudEvent"
          - properties:
              type:
                const: twofold.webhook.deleted
              data:
                type: object
                required: ["webhook"]
                properties:
                  "webhook":
                    title: webhook ID
                    type: integer
