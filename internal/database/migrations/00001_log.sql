-- The log and the plain rows beside it. Read models are not here: package
-- projections builds them from the log.

-- +goose Up
CREATE TABLE events (
    position       bigint PRIMARY KEY,
    id             uuid NOT NULL,
    stream         text COLLATE "C" NOT NULL,
    stream_version bigint NOT NULL,
    type           text COLLATE "C" NOT NULL,
    type_version   integer NOT NULL,
    time           timestamptz NOT NULL,
    epoch          integer NOT NULL,
    aggregate_id   uuid NOT NULL,
    subject_id     uuid NOT NULL,
    org_id         uuid,
    actor_id       uuid,
    operator       text COLLATE "C",
    payload        bytea NOT NULL,
    digests        bytea NOT NULL,
    hash           bytea NOT NULL,
    UNIQUE (stream, stream_version)
);
CREATE INDEX events_by_org ON events (org_id, position) WHERE org_id IS NOT NULL;
CREATE INDEX events_by_subject ON events (subject_id, position);
-- Most people act on themselves, and events_by_subject finds those events.
CREATE INDEX events_by_actor ON events (actor_id, position) WHERE actor_id <> subject_id;
CREATE INDEX events_by_operator ON events (operator, position) WHERE operator IS NOT NULL;
CREATE INDEX events_by_type ON events (type, position);
-- These two answer who had which access when.
CREATE INDEX events_of_access ON events (org_id, position) WHERE type IN ('org.ownership_transferred', 'org.created',
    'org.deleted', 'org.member_added', 'org.member_role_changed', 'org.member_removed');
CREATE INDEX events_of_activation ON events (subject_id, position) WHERE type IN ('user.deactivated', 'user.reactivated');

-- +goose StatementBegin
CREATE FUNCTION refuse_rewriting_history() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'the event log is append-only: % is refused', TG_OP;
END $$;
-- +goose StatementEnd
CREATE TRIGGER events_are_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON events
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_rewriting_history();

-- Times never fall as positions rise, so bisection spares the log an index on time.
-- +goose StatementBegin
CREATE FUNCTION position_at(moment timestamptz) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    low bigint := 0;
    high bigint := coalesce((SELECT max(position) FROM events), 0);
    middle bigint;
BEGIN
    WHILE low < high LOOP
        middle := (low + high + 1) / 2;
        IF (SELECT time FROM events WHERE position = middle) <= moment THEN
            low := middle;
        ELSE
            high := middle - 1;
        END IF;
    END LOOP;
    RETURN low;
END $$;
-- +goose StatementEnd

CREATE TABLE private_records (
    position bigint NOT NULL,
    kind     text COLLATE "C" NOT NULL,
    owner    uuid NOT NULL,
    salt     bytea NOT NULL,
    data     bytea NOT NULL,
    PRIMARY KEY (position, kind)
);
CREATE INDEX private_records_by_owner ON private_records (owner, kind, position);

CREATE TABLE claims (
    kind       text COLLATE "C" NOT NULL,
    value      text COLLATE "C" NOT NULL,
    expires_at timestamptz,
    PRIMARY KEY (kind, value)
);
CREATE INDEX claims_by_expiry ON claims (expires_at) WHERE expires_at IS NOT NULL;

CREATE TABLE log_state (
    singleton   boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    epoch       integer NOT NULL DEFAULT 1,
    -- The highest eventstore format that has written here. Older nodes refuse to write.
    format      integer NOT NULL DEFAULT 0,
    -- The layout of the live read models, and how often they have been rebuilt.
    read_models integer NOT NULL DEFAULT 0,
    rebuilds    bigint NOT NULL DEFAULT 0
);
INSERT INTO log_state DEFAULT VALUES;

CREATE TABLE signing_keys (
    id         uuid PRIMARY KEY,
    sealed_key text NOT NULL,
    created_at timestamptz NOT NULL,
    retired_at timestamptz,
    revoked    boolean NOT NULL DEFAULT false
);

CREATE TABLE refresh_state (
    session_id   uuid PRIMARY KEY,
    -- The number of the session's current refresh token, and when each of the
    -- tokens before it was replaced, newest first.
    generation   bigint NOT NULL,
    replaced_at  timestamptz[] NOT NULL,
    last_used_at timestamptz NOT NULL,
    expires_at   timestamptz NOT NULL
) WITH (fillfactor = 70);
CREATE INDEX refresh_state_by_expiry ON refresh_state (expires_at);

CREATE TABLE api_key_uses (
    key_id       uuid PRIMARY KEY,
    last_used_at timestamptz NOT NULL
);

-- Unlogged: a crash of Postgres forgets the counts, and counting costs no fsync.
CREATE UNLOGGED TABLE counters (
    key        bytea PRIMARY KEY,
    owner      bytea,
    count      integer NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX counters_by_owner ON counters (owner) WHERE owner IS NOT NULL;
CREATE INDEX counters_by_expiry ON counters (expires_at);

CREATE TABLE mail_deliveries (
    id              uuid PRIMARY KEY,
    event_id        uuid NOT NULL,
    kind            text NOT NULL,
    recipient       text NOT NULL,
    -- The user, invitation or sign-up request that the mail and its link are about.
    subject_id      uuid NOT NULL,
    link_generation bigint NOT NULL,
    epoch           integer NOT NULL,
    trace_parent    text NOT NULL DEFAULT '',
    status          text NOT NULL DEFAULT 'pending' CHECK (status IN ('pending', 'sent', 'failed')),
    attempts        integer NOT NULL DEFAULT 0,
    last_error      text,
    created_at      timestamptz NOT NULL,
    next_attempt_at timestamptz NOT NULL,
    expires_at      timestamptz NOT NULL,
    sent_at         timestamptz
);
CREATE INDEX mail_deliveries_by_event ON mail_deliveries (event_id) WHERE status = 'pending';
CREATE INDEX mail_deliveries_due ON mail_deliveries (next_attempt_at) WHERE status = 'pending';
CREATE INDEX mail_deliveries_by_subject ON mail_deliveries (subject_id);
CREATE INDEX mail_deliveries_by_status ON mail_deliveries (status, created_at);

CREATE TABLE relay_state (
    singleton        boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    holder           uuid,
    lease_expires_at timestamptz NOT NULL DEFAULT 'epoch',
    -- The last event that JetStream acknowledged, and its place in the stream.
    position         bigint NOT NULL DEFAULT 0,
    hash             bytea,
    stream_sequence  bigint NOT NULL DEFAULT 0
);
INSERT INTO relay_state DEFAULT VALUES;
