-- +goose Up

-- The key that signs checkpoints. It has at most one row.
CREATE TABLE ledger_key (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    sealed   text NOT NULL
);

-- The upper levels of each ledger's tree, a row for every 64 leaves. They are derived from the log, and made again if they are deleted.
-- The installation's ledger has the nil UUID.
CREATE TABLE ledger_blocks (
    ledger  uuid NOT NULL,
    number  bigint NOT NULL,
    -- The position and the chain hash of the block's last event.
    through bigint NOT NULL,
    tip     bytea NOT NULL,
    hashes  bytea NOT NULL,
    PRIMARY KEY (ledger, number)
);
CREATE INDEX ledger_blocks_by_position ON ledger_blocks (ledger, through);

-- The last checkpoint that was signed of each ledger, and how many restores and acknowledgements the log had then.
CREATE TABLE ledger_checkpoints (
    ledger           uuid PRIMARY KEY,
    size             bigint NOT NULL,
    note             text NOT NULL,
    epoch            integer NOT NULL,
    acknowledgements integer NOT NULL,
    signed_at        timestamptz NOT NULL
);

-- Through which position erasures and deleted organisations have been applied to the details of the application's events.
CREATE TABLE app_purge_cursor (position bigint NOT NULL);
INSERT INTO app_purge_cursor SELECT coalesce(max(position), 0) FROM events;

-- For the audit's include=account.
CREATE INDEX events_of_account ON events (subject_id, position)
    WHERE org_id IS NULL AND type IN ('user.login_failed', 'user.mfa_disabled', 'user.deactivated', 'user.reactivated');
