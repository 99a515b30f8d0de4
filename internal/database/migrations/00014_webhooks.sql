-- +goose Up

-- How far each webhook has come in the log. Its settings are a read model.
CREATE TABLE webhook_cursors (
    id              uuid PRIMARY KEY,
    position        bigint NOT NULL,
    -- revision rises with every change of the webhook, and moves with those that set the position.
    revision        bigint NOT NULL DEFAULT 0,
    moves           bigint NOT NULL DEFAULT 0,
    -- The lease of whoever is delivering to it. An idle webhook has none.
    holder          uuid,
    leased_until    timestamptz,
    failures        bigint NOT NULL DEFAULT 0,
    failing_since   timestamptz,
    next_attempt_at timestamptz,
    -- The last ones, newest first.
    attempts        jsonb NOT NULL DEFAULT '[]'
) WITH (fillfactor = 50);
