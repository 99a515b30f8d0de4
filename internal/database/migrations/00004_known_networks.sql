-- +goose Up
-- The networks where an address's owner has signed in, named by HMACs as counters are.
CREATE TABLE known_networks (
    key        bytea PRIMARY KEY,
    owner      bytea NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX known_networks_by_owner ON known_networks (owner);
CREATE INDEX known_networks_by_expiry ON known_networks (expires_at);

-- They were kept among the counters, where nothing else lasts longer than a day.
WITH moved AS (DELETE FROM counters WHERE owner IS NOT NULL AND expires_at > now() + interval '25 hours' RETURNING key, owner, expires_at)
INSERT INTO known_networks SELECT * FROM moved;
