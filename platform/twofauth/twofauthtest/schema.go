package twofauthtest

// tables maps each table's name to its columns, each as "name type".
type tables map[string][]string

func tablesOf(schema Schema, staleColumns bool) tables {
	all := tables{}
	add := func(table string, columns ...string) { all[table] = append(all[table], columns...) }
	const id, created = "id bigint primary key", "created_at timestamp null"

	add("users", id, "name text", "email text", "password text", "last_seen_at timestamp null", created)
	add("twofaccounts", id, "service text", "account text", "icon text", created)
	add("groups", id, "name text")
	add("options", id, "key text", "value text")
	add("oauth_clients", id, "revoked boolean")
	add("oauth_access_tokens", "id varchar(100) primary key", "user_id bigint", "client_id bigint", "name text",
		"revoked boolean", "expires_at timestamp null", created)
	if schema == URIOnly {
		add("twofaccounts", "uri text")
	} else {
		add("twofaccounts", "legacy_uri text", "otp_type varchar(10)", "secret text", "algorithm varchar(20)",
			"digits smallint", "period integer", "counter bigint")
	}
	if schema != Current || staleColumns {
		add("twofaccounts", "group_id integer", "order_column integer")
	}
	if schema <= BeforeSharing {
		add("users", "is_admin boolean", "preferences json", "oauth_provider text", "oauth_id text")
		add("twofaccounts", "user_id integer")
		add("groups", "user_id integer")
		add("auth_logs", id)
		add("webauthn_credentials", "id varchar(191) primary key", "authenticatable_id bigint", "user_id uuid", "alias text",
			"counter bigint", "rp_id text", "origin text", "transports json", "aaguid uuid", "public_key text",
			"attestation_format text", "disabled_at timestamp null", created)
	}
	if schema == Current {
		add("groups", "order_column integer", "show_in_chips boolean")
		add("twofaccount_group_assignments", id, "twofaccount_id integer", "user_id bigint", "group_id integer")
		add("twofaccount_user_orders", id, "twofaccount_id integer", "user_id bigint", "position integer")
		add("twofaccount_shares", id, "twofaccount_id integer", "scope varchar(24)", "shared_with_user_id bigint",
			"created_by_user_id bigint", created)
		add("twofaccount_user_favorites", id)
		add("icons", "name varchar(191) primary key", "content text")
		add("otp_logs", id)
	}
	return all
}
