-- Fair shares of the mail queue, and a signing key that is published ahead of its use.

-- +goose Up

-- Who caused a mail, so that no one user or organisation takes all of a mailer's connections.
ALTER TABLE mail_deliveries ADD actor_id uuid, ADD org_id uuid;
DROP INDEX mail_deliveries_by_event;
CREATE INDEX mail_deliveries_by_kind ON mail_deliveries (kind) WHERE status = 'pending';

-- The next key signs after the next rotation.
ALTER TABLE signing_keys ADD next boolean NOT NULL DEFAULT false;
CREATE UNIQUE INDEX signing_keys_one_next ON signing_keys (next) WHERE next;
