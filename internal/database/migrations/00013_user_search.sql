-- +goose Up

-- The operator's index for finding accounts by a part of a name or an address. It stays empty in a small installation.
-- grams are hashes of every three letters. Arrays have GIN built in, so this needs no extension and no superuser.
CREATE TABLE user_search (
    id    uuid PRIMARY KEY,
    grams integer[] NOT NULL
);
-- Every search reads the pending list whole, so it is kept short.
CREATE INDEX user_search_by_gram ON user_search USING gin (grams) WITH (gin_pending_list_limit = 2048);

-- Through which position of the log the index is current. It is 0 while the index is not in use.
CREATE TABLE user_search_cursor (position bigint NOT NULL);
INSERT INTO user_search_cursor VALUES (0);
