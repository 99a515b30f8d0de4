-- What failover, copies of the database and wrong clocks need.

-- +goose Up

-- Changing this row makes a commit wait for the synchronous standby.
CREATE TABLE commit_probe (
    singleton boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    count     bigint NOT NULL DEFAULT 0
);
INSERT INTO commit_probe DEFAULT VALUES;

-- Times never fall in the log, so after an event that is dated in the future
-- the next ones carry its time. A row says when the log really reached a position.
CREATE TABLE true_times (
    position bigint PRIMARY KEY,
    time     timestamptz NOT NULL
);
CREATE INDEX true_times_by_time ON true_times (time, position);
INSERT INTO true_times SELECT position, now() FROM (SELECT position, time FROM events ORDER BY position DESC LIMIT 1) head WHERE time > now();

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION position_at(moment timestamptz) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    low bigint := coalesce((SELECT position FROM true_times WHERE time <= moment ORDER BY time DESC, position DESC LIMIT 1), 0);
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

ALTER TABLE relay_state
    -- The id of the event at the cursor.
    ADD event_id uuid,
    -- Which database this was when the stream last agreed with it. A restore, a copy or a promotion changes the answer.
    ADD database text,
    -- The stream that this database publishes to, the one that it has stopped at, and why.
    ADD stream text,
    ADD stopped_at_stream text,
    ADD stopped_because text,
    -- What the operator has told a stopped relay to do with the events that only the stream holds, sealed.
    ADD takeover text,
    -- Why the relay cannot publish at the moment.
    ADD last_error text;

-- Every message names the branch that published it. A branch is one run of one
-- Postgres server, so a copy of this database never publishes under a branch that the original knows.
CREATE TABLE relay_branches (
    id     uuid PRIMARY KEY,
    server text NOT NULL UNIQUE
);
