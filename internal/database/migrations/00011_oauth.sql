-- +goose Up

-- The RSA key that signs ID tokens while this row's key signs access tokens. It is made when it is first needed.
ALTER TABLE signing_keys ADD COLUMN sealed_rsa_key text;

-- Devices that wait for a person's answer. Anyone can add one, so they are no events. The id becomes the grant's.
CREATE TABLE device_requests (
    id          uuid PRIMARY KEY,
    device_hash text NOT NULL UNIQUE,
    user_hash   text NOT NULL UNIQUE,
    client_id   uuid NOT NULL,
    resource_id uuid,
    scope       text NOT NULL,
    state       text NOT NULL DEFAULT 'pending',
    polled_at   timestamptz,
    expires_at  timestamptz NOT NULL
);
CREATE INDEX device_requests_by_expiry ON device_requests (expires_at);

-- The sessions whose end a client wants to hear of. due_at is set while one is to be checked, or its notice to be sent again.
CREATE TABLE logout_notices (
    session_id uuid NOT NULL,
    client_id  uuid NOT NULL,
    org_id     uuid NOT NULL,
    user_id    uuid NOT NULL,
    grant_id   uuid NOT NULL,
    due_at     timestamptz,
    attempts   integer NOT NULL DEFAULT 0,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (session_id, client_id, org_id)
);
CREATE INDEX logout_notices_by_user ON logout_notices (user_id);
CREATE INDEX logout_notices_by_org ON logout_notices (org_id);
CREATE INDEX logout_notices_due ON logout_notices (due_at) WHERE due_at IS NOT NULL;

-- How far the log has been searched for the ends of those sessions.
CREATE TABLE logout_cursor (position bigint NOT NULL);
INSERT INTO logout_cursor SELECT coalesce(max(position), 0) FROM events;
