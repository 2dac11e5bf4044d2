package twofauth

import "context"

func (r *reader) readShares(ctx context.Context) error {
	return r.each(ctx, "twofaccount_shares", func(row *row) {
		share := Share{Account: row.reference("twofaccount_id", r.accounts), CreatedAt: row.time("created_at")}
		if by := row.number("created_by_user_id"); r.users[by] {
			share.By = by
		}
		switch row.text("scope") {
		case "all_users":
			share.AllUsers = true
		case "user":
			share.With = row.reference("shared_with_user_id", r.users)
		default:
			row.reject("scope is neither user nor all_users")
		}
		if !row.rejected() {
			r.Shares = append(r.Shares, share)
		}
	})
}
