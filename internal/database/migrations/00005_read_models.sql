-- +goose Up
-- What each live read model was built with. An upgrade rebuilds those whose fingerprint has changed.
CREATE TABLE read_models (
    name        text PRIMARY KEY,
    revision    integer NOT NULL,
    fingerprint text NOT NULL
);

-- Earlier releases kept one layout number for all tables, in log_state.read_models, which is unused from here on.
-- These are the models of layouts 1 and 2. No model has the fingerprint 'superseded', so those are rebuilt.
INSERT INTO read_models SELECT name, revision, fingerprint FROM log_state, (VALUES
    ('users', 1, 'adfddd24323a4d2b', ARRAY[1, 2]),
    ('orgs', 1, 'aa2b253150826050', ARRAY[1, 2]),
    ('memberships', 1, 'af9566524f1a4d7e', ARRAY[1, 2]),
    ('invitations', 1, '405b3302df79b87c', ARRAY[1, 2]),
    ('api_keys', 1, '5ced2cc0728f2c6a', ARRAY[1, 2]),
    ('passkeys', 1, '584b196faa3aec19', ARRAY[1, 2]),
    ('signups', 1, 'superseded', ARRAY[1]),
    ('signups', 2, '13dd43be4b17064a', ARRAY[2]),
    ('sessions', 1, 'superseded', ARRAY[1, 2])
) released (name, revision, fingerprint, layouts) WHERE log_state.read_models = ANY (layouts);
