package contract_test

// The audiences. Nobody is an operator over the network.
const (
	operator role = 0
	auditors      = auditor | admin
	viewers       = recipient | owner
	users         = member | viewers | auditors
	everyone      = anonymous | users
)

// call says who may use a route, and how to make a request that should work.
// Paths name the owner and the owner's things.
type call struct {
	who role
	// name stands for {name} in the path; user, if set, for {user}.
	name, user string
	query      string
	body       string
	// upload is the field in which an image is sent.
	upload string
	// notFound marks a route whose thing this test does not have, so that only
	// the refusal of a stranger can be seen.
	notFound bool
}

const (
	uri         = `"otpauth://totp/Example:ops?secret=JBSWY3DPEHPK3PXP"`
	thatAccount = "ids={account}"
)

var matrix = map[string]call{
	"accounts.list":        {who: users, query: "withSecret=1&withOtp=1&ids={account}"},
	"accounts.count":       {who: users},
	"accounts.create":      {who: users, body: `{"otp_type":"hotp","account":"ops","group_id":{group}}`},
	"accounts.preview":     {who: users, body: `{"uri":` + uri + `}`},
	"accounts.try_code":    {who: users, body: `{"uri":` + uri + `}`},
	"accounts.show":        {who: viewers, query: "withSecret=1&withOtp=1"},
	"accounts.code":        {who: viewers},
	"accounts.reorder":     {who: viewers, body: `{"orderedIds":[{account}]}`},
	"accounts.withdraw":    {who: viewers, query: thatAccount},
	"accounts.update":      {who: owner, body: `{"otp_type":"totp","service":null,"account":"ops","icon":null,"secret":"JBSWY3DP","digits":6}`},
	"accounts.delete":      {who: owner},
	"accounts.delete_many": {who: owner, query: thatAccount},
	"accounts.export":      {who: owner, query: thatAccount},
	"accounts.qrcode":      {who: owner},
	"accounts.code_log":    {who: owner},
	"accounts.transfer":    {who: owner, body: `{"new_owner_id":{member},"confirm_password":"{password}"}`},
	"qrcode.decode":        {who: users, upload: "qrcode"},
	"imports.preview":      {who: users, query: "withSecret=1", body: `{"payload":"otpauth://totp/a?secret=JBSWY3DP\notpauth://totp/b?secret=1"}`},
	"imports.save":         {who: users, body: `{"payload":"otpauth://totp/a?secret=JBSWY3DP\notpauth://totp/b?secret=1"}`},

	"shares.list":       {who: owner},
	"shares.recipients": {who: owner},
	"shares.grant":      {who: owner, body: `{"user_ids":[{member}],"expires_at":"2200-01-01T00:00:00Z"}`},
	"shares.grant_all":  {who: owner},
	"shares.revoke":     {who: owner, user: "{recipient}"},
	"shares.revoke_all": {who: owner},

	"groups.list":     {who: users},
	"groups.create":   {who: users, body: `{"name":"Work"}`},
	"groups.show":     {who: owner},
	"groups.accounts": {who: owner, query: "withSecret=1&withOtp=1"},
	"groups.update":   {who: owner, body: `{"name":"Work"}`},
	"groups.delete":   {who: owner},
	"groups.assign":   {who: owner, body: `{"ids":[{account}]}`},
	"groups.reorder":  {who: owner, body: `{"orderedIds":[{group}]}`},

	"icons.upload":      {who: users, upload: "icon"},
	"icons.fetch":       {who: users, body: `{"service":"example"}`},
	"icons.packs":       {who: users},
	"icons.delete":      {who: owner},
	"icons.show":        {who: everyone},
	"icons.placeholder": {who: everyone},

	"me.show":            {who: users},
	"me.name":            {who: everyone},
	"me.sign_ins":        {who: users},
	"me.update":          {who: users},
	"me.change_password": {who: users},
	"me.delete":          {who: users},
	"preferences.list":   {who: users},
	"preferences.show":   {who: users, name: "iconPack"},
	"preferences.set":    {who: users, name: "theme", body: `{"value":"dark"}`},
	"features.list":      {who: users},
	"features.show":      {who: users, name: "sharing"},
	"tokens.list":        {who: users},
	"tokens.issue":       {who: users},
	"tokens.revoke":      {who: owner},

	"signin.register":             {who: everyone},
	"signin.password":             {who: everyone},
	"signin.refresh_csrf":         {who: everyone},
	"signin.begin_passkey":        {who: everyone},
	"signin.passkey":              {who: everyone},
	"signin.begin_sso":            {who: everyone},
	"signin.sso":                  {who: everyone},
	"signin.end":                  {who: users},
	"password.lost":               {who: everyone},
	"password.reset":              {who: everyone},
	"passkeys.lost":               {who: everyone},
	"passkeys.recover":            {who: everyone},
	"passkeys.begin_registration": {who: users},
	"passkeys.register":           {who: users},
	"passkeys.list":               {who: users},
	"passkeys.rename":             {who: users, notFound: true},
	"passkeys.delete":             {who: users},
	"identities.list":             {who: users},
	"identities.link":             {who: users},
	"identities.unlink":           {who: users, notFound: true},

	"users.list":            {who: auditors},
	"users.show":            {who: auditors},
	"users.sign_ins":        {who: auditors},
	"users.create":          {who: admin, body: `{"name":"Cy","email":"cy@example.org","password":"{password}","password_confirmation":"{password}","is_admin":false}`},
	"users.delete":          {who: admin},
	"users.promote":         {who: admin, body: `{"is_admin":true}`},
	"users.appoint_auditor": {who: admin, body: `{"is_auditor":true}`},
	"users.reset_password":  {who: admin},
	"users.resend_reset":    {who: admin},
	"users.revoke_tokens":   {who: admin},
	"users.revoke_passkeys": {who: admin},
	"settings.list":         {who: admin},
	"settings.show":         {who: admin, name: "enableSharing"},
	"settings.add":          {who: admin, body: `{"key":"motto","value":"two"}`},
	"settings.set":          {who: admin, name: "floors", body: `{"value":[1,2]}`},
	"settings.delete":       {who: admin, name: "restrictList"},
	"system.show":           {who: admin},
	"system.test_email":     {who: admin},
	"system.check_release":  {who: admin},
	"webhooks.list":         {who: admin},
	"webhooks.create":       {who: admin, body: `{"url":"{outside}","types":["twofold.tokens.purged"]}`},
	"webhooks.ping":         {who: admin},
	"webhooks.delete":       {who: admin},
	"consumers.list":        {who: admin},
	"consumers.create":      {who: admin, body: `{"name":"billing"}`},
	"consumers.revoke":      {who: admin},

	"events.own":         {who: users, query: "account={account}"},
	"history.own":        {who: users, query: "account={account}"},
	"events.list":        {who: auditors, query: "account={account}"},
	"events.stream":      {who: auditors, query: "after=1-0&account={account}"},
	"history.timeline":   {who: auditors, query: "account={account}"},
	"history.follow":     {who: auditors, query: "after=1-0&account={account}"},
	"history.state":      {who: auditors, query: "at=2200-01-01T00:00:00Z"},
	"history.exposure":   {who: auditors, user: "{recipient}"},
	"history.checkpoint": {who: auditors},
	"history.key":        {who: auditors},
	"history.export":     {who: auditors},

	"health.up":    {who: everyone},
	"health.ready": {who: everyone},
	"openapi.get":  {who: everyone},
	"asyncapi.get": {who: everyone},

	"backup.take":         {who: operator},
	"history.verify":      {who: operator},
	"keys.rotate":         {who: operator},
	"projections.rebuild": {who: operator},
	"tokens.purge":        {who: operator},
	"users.recover":       {who: operator},
}
