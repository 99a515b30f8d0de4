package projections

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

var (
	selectPrincipal = `SELECT (SELECT epoch FROM log_state), ` + users.list("u") + `, ` + orgs.list("o") + `, ` + memberships.list("m") + `, `

	sessionPrincipal = selectPrincipal + sessions.list("s") + ` FROM users u
		LEFT JOIN sessions s ON s.id = $2
		LEFT JOIN orgs o ON o.id = coalesce($3, s.org_id)
		LEFT JOIN memberships m ON m.org_id = o.id AND m.user_id = $1
		WHERE u.id = $1`

	keyPrincipal = selectPrincipal + apiKeys.list("k") + ` FROM api_keys k
		JOIN users u ON u.id = k.user_id
		JOIN orgs o ON o.id = k.org_id
		JOIN memberships m ON m.org_id = k.org_id AND m.user_id = k.user_id
		WHERE k.id = $1`
)

// Principal reads all that a credential's authority depends on, in one statement.
func (q Queries) Principal(ctx context.Context, c access.Credential) (*access.Principal, error) {
	var (
		p          access.Principal
		row        pgx.Row
		credential []column
	)
	if c.APIKeyID == domain.None {
		row, credential = q.db.QueryRow(ctx, sessionPrincipal, arg(c.UserID), arg(c.SessionID), arg(c.OrgID)), sessions.columns(&p.Session)
	} else {
		row, credential = q.db.QueryRow(ctx, keyPrincipal, arg(c.APIKeyID)), apiKeys.columns(&p.Key)
	}
	err := row.Scan(fields([]column{number("epoch", &p.Epoch)},
		users.columns(&p.User), orgs.columns(&p.Org), memberships.columns(&p.Membership), credential)...)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return nil, fmt.Errorf("read the caller: %w", err)
	}
	return &p, nil
}
