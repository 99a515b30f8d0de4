-- A version for each list that decisions count or search, such as an organisation's
-- members and invitations. Only its change matters, so a replay leaves it alone.

-- +goose Up
CREATE TABLE list_versions (
    name    text COLLATE "C" PRIMARY KEY,
    version bigint NOT NULL
) WITH (fillfactor = 80);
