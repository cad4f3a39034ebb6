-- Alarms, what each subscriber has been told of them, and the messages on their way.

CREATE TABLE alarms (
    alarm_id bigint PRIMARY KEY,
    series_id int NOT NULL REFERENCES series,
    kind text NOT NULL,
    name text NOT NULL,
    rank int NOT NULL,
    opened_at timestamptz NOT NULL,
    evidence_at timestamptz NOT NULL,
    closed_at timestamptz,
    withdrawn boolean NOT NULL,
    acknowledged_at timestamptz,
    settled boolean NOT NULL,
    detail jsonb NOT NULL
);
CREATE UNIQUE INDEX one_open_alarm ON alarms (series_id, kind, name) WHERE closed_at IS NULL;
CREATE INDEX ON alarms (alarm_id) WHERE NOT settled;
COMMENT ON COLUMN alarms.name IS 'The name of a user''s rule; otherwise empty.';
COMMENT ON COLUMN alarms.rank IS 'For a flood, 1 (action) to 4 (major). People are told when it changes.';
COMMENT ON COLUMN alarms.evidence_at IS 'When it was last known to hold.';
COMMENT ON COLUMN alarms.withdrawn IS 'It closed because it is no longer watched, which is not a recovery.';
COMMENT ON COLUMN alarms.settled IS 'It is closed, and nobody is still owed a message about it.';

CREATE TABLE alarm_memory (
    series_id int PRIMARY KEY REFERENCES series,
    readings_seen_to timestamptz,
    in_progress boolean NOT NULL,
    memory jsonb NOT NULL
);
COMMENT ON TABLE alarm_memory IS 'What the rules carry between evaluations: streaks of checks, and sustain timers.';

CREATE TABLE told (
    alarm_id bigint NOT NULL REFERENCES alarms ON DELETE CASCADE,
    subscriber text NOT NULL,
    rank int NOT NULL,
    raised_at timestamptz NOT NULL,
    told_at timestamptz NOT NULL,
    closed boolean NOT NULL,
    muted boolean NOT NULL,
    escalated boolean NOT NULL,
    PRIMARY KEY (alarm_id, subscriber)
);
COMMENT ON TABLE told IS 'What a subscriber last heard. Escalations wait from raised_at, reminders from told_at.';

CREATE TABLE gatherings (
    subscriber text NOT NULL,
    subject text NOT NULL,
    ends_at timestamptz NOT NULL,
    PRIMARY KEY (subscriber, subject)
);
COMMENT ON TABLE gatherings IS 'Until when further news of silent gauges waits for one message.';

CREATE TABLE silences (
    silence_id int PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    site_code text,
    ends_at timestamptz NOT NULL,
    reason text NOT NULL
);
COMMENT ON COLUMN silences.site_code IS 'Null for everything; empty for the source and Riverwatch itself.';

CREATE TABLE schedule_ticks (
    name text PRIMARY KEY,
    timetable text NOT NULL,
    anchor timestamptz NOT NULL,
    due_at timestamptz
);
COMMENT ON TABLE schedule_ticks IS 'When each RRULE digest fires next.';

CREATE TABLE outbox (
    position bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    message_id text NOT NULL,
    subscriber text NOT NULL,
    address_key text NOT NULL,
    kind text NOT NULL CHECK (kind IN ('alert', 'digest')),
    tone text NOT NULL,
    title text NOT NULL,
    body text NOT NULL,
    html text,
    created_at timestamptz NOT NULL,
    attempts int NOT NULL DEFAULT 0,
    retry_at timestamptz,
    error text,
    sent_at timestamptz,
    UNIQUE (message_id, subscriber, address_key)
);
CREATE INDEX ON outbox (position) WHERE sent_at IS NULL;
COMMENT ON COLUMN outbox.address_key IS 'A hash that finds the address in the configuration. The URL is never stored.';
