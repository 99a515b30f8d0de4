package projections

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

var users = &model[user.User]{
	table: "users", keyColumns: 1,
	columns: func(u *user.User) []column {
		return []column{
			id("id", &u.ID), number("version", &u.Version),
			text("email", &u.Email), flag("email_verified", &u.EmailVerified),
			words("held_emails", &u.HeldEmails), text("pending_email", &u.PendingEmail),
			text("name", &u.Name), text("first_name", &u.FirstName), text("last_name", &u.LastName),
			id("default_org_id", &u.DefaultOrgID), text("idp", &u.IDP),
			flag("imported", &u.Imported), flag("deactivated", &u.Deactivated), flag("erased", &u.Erased),
			text("password_hash", &u.PasswordHash), text("google_sub", &u.GoogleSub),
			text("mfa_secret", &u.MFA.SealedSecret), flag("mfa_enabled", &u.MFA.Enabled), number("mfa_last_step", &u.MFA.LastStep),
			words("recovery_hashes", &u.MFA.RecoveryHashes), number("used_recovery", &u.MFA.UsedRecovery),
			number("links_valid_from", &u.LinksValidFrom), id("spared_link", &u.SparedLink),
			number("pending_email_valid_from", &u.PendingEmailValidFrom),
			number("sessions_valid_from", &u.SessionsValidFrom), id("spared_session", &u.SparedSession),
			moment("created_at", &u.CreatedAt), moment("updated_at", &u.UpdatedAt), moment("last_login", &u.LastLogin),
		}
	},
	indexes: []index{
		{"by_email", "(email)"},
		{"by_google_sub", "(google_sub) WHERE google_sub IS NOT NULL"},
		{"by_age", "(created_at, id) WHERE NOT erased"},
		{"deactivated", "(id) WHERE deactivated"},
		{"by_imported_email", "(" + firstEmail + ") WHERE " + movedSinceImport},
	},
	keyOf: func(r domain.Record) (key, bool, bool) {
		if _, signedIn := r.Event.(*session.Started); signedIn {
			return key{r.SubjectID}, false, true
		}
		return ownStream[user.Event](r)
	},
	evolve: func(u *user.User, r domain.Record) {
		if _, signedIn := r.Event.(*session.Started); signedIn {
			u.LastLogin = r.Time
		}
		u.Evolve(r)
	},
}

// User returns an account, erased or not.
func (q Queries) User(ctx context.Context, id domain.ID) (*user.User, error) {
	return users.one(ctx, q, `WHERE id = $1`, arg(id))
}

// UserByEmail returns the account that has the address now.
func (q Queries) UserByEmail(ctx context.Context, email domain.Email) (*user.User, error) {
	return users.one(ctx, q, `WHERE email = $1`, string(email))
}

// UserByGoogleSub returns the account that a Google account is linked to.
func (q Queries) UserByGoogleSub(ctx context.Context, sub string) (*user.User, error) {
	return users.one(ctx, q, `WHERE google_sub = $1`, sub)
}

// EmailsOfOthers returns those of the addresses that another account than the person's has now.
func (q Queries) EmailsOfOthers(ctx context.Context, userID domain.ID, emails []domain.Email) ([]domain.Email, error) {
	return collect(ctx, q, func(email *domain.Email) []column { return []column{text("email", email)} },
		`SELECT email FROM users WHERE email = ANY($2) AND id <> $1`, arg(userID), plain(emails))
}

// HasLiveSession reports whether an account has a session that session.IsLive accepts, apart from one.
func (q Queries) HasLiveSession(ctx context.Context, u *user.User, except domain.ID, now time.Time) (bool, error) {
	return q.exists(ctx, `SELECT FROM sessions WHERE user_id = $1 AND id IS DISTINCT FROM $2 AND expires_at > $3
		AND epoch = (SELECT epoch FROM log_state) AND (user_version >= $4 OR id = $5)`,
		arg(u.ID), arg(except), now, u.SessionsValidFrom, arg(u.SparedSession))
}

// UsersWithMFASecret returns the accounts after an id that hold a sealed secret, by id.
func (q Queries) UsersWithMFASecret(ctx context.Context, after domain.ID, limit int) ([]user.User, error) {
	return users.all(ctx, q, `WHERE id > $1 AND mfa_secret IS NOT NULL ORDER BY id LIMIT $2`, [16]byte(after), limit)
}

// Users lists the accounts that are not erased, oldest first: all, or the one with an address.
func (q Queries) Users(ctx context.Context, email domain.Email, page Page) ([]user.User, int64, error) {
	if email != "" {
		found, err := users.all(ctx, q, `WHERE email = $1`, string(email))
		return found[min(page.Offset, len(found)):], int64(len(found)), err
	}
	found, err := users.all(ctx, q, `WHERE NOT erased ORDER BY created_at, id`+pageClause, page.Limit, page.Offset)
	if err != nil {
		return nil, 0, err
	}
	total, err := q.count(ctx, `SELECT count(*) FROM users WHERE NOT erased`)
	return found, total, err
}
