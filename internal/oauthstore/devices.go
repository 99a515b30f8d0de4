// Package oauthstore keeps the requests of devices that wait for a person's answer. They are not derived from the log.
package oauthstore

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Devices implements oauth.Devices.
type Devices struct{ DB eventstore.Querier }

// Add implements oauth.Devices.
func (s Devices) Add(ctx context.Context, d oauth.Device, deviceHash, userHash string) (bool, error) {
	added, err := s.DB.Exec(ctx, `INSERT INTO device_requests (id, device_hash, user_hash, client_id, resource_id, scope, expires_at)
		VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING`,
		column.Arg(d.ID), deviceHash, userHash, column.Arg(d.ClientID), column.Arg(d.ResourceID), d.Scope, d.ExpiresAt)
	return added.RowsAffected() == 1, err
}

func deviceColumns(d *oauth.Device) []column.Column {
	return []column.Column{
		column.ID("id", &d.ID), column.ID("client_id", &d.ClientID), column.ID("resource_id", &d.ResourceID), column.Text("scope", &d.Scope),
		column.Text("state", &d.State), column.Time("polled_at", &d.PolledAt), column.Time("expires_at", &d.ExpiresAt),
	}
}

var selected = column.Qualified("d", deviceColumns(new(oauth.Device)))

func (s Devices) one(ctx context.Context, sql string, args ...any) (oauth.Device, error) {
	d, err := projections.First(projections.Collect(ctx, s.DB, deviceColumns, sql, args...))
	return *d, err
}

// ByUserCode implements oauth.Devices.
func (s Devices) ByUserCode(ctx context.Context, userHash string) (oauth.Device, error) {
	return s.one(ctx, `SELECT `+selected+` FROM device_requests d WHERE user_hash = $1`, userHash)
}

// Poll implements oauth.Devices. The joined row is the one before the update.
func (s Devices) Poll(ctx context.Context, deviceHash string, clientID domain.ID, now time.Time) (oauth.Device, error) {
	return s.one(ctx, `UPDATE device_requests polled SET polled_at = $3 FROM device_requests d
		WHERE d.device_hash = $1 AND d.client_id = $2 AND polled.id = d.id RETURNING `+selected, deviceHash, column.Arg(clientID), now)
}

// Move implements oauth.Devices.
func (Devices) Move(id domain.ID, from, to oauth.DeviceState) eventstore.Statement {
	return eventstore.Statement{SQL: `UPDATE device_requests SET state = $3 WHERE id = $1 AND state = $2`, Args: []any{column.Arg(id), string(from), string(to)}}
}

// Sweep deletes the requests that expired before a time.
func (s Devices) Sweep(ctx context.Context, before time.Time) error {
	_, err := s.DB.Exec(ctx, `DELETE FROM device_requests WHERE expires_at < $1`, before)
	return err
}
