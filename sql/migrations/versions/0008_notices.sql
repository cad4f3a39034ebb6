-- Alarms that follow the state, and messages that are fitted to each address.

ALTER TABLE alarms
    ADD worsenings int NOT NULL DEFAULT 0,
    ADD acknowledged_by text;
COMMENT ON COLUMN alarms.worsenings IS 'How many times it has got worse. Each one is told, and undoes an acknowledgement.';
COMMENT ON COLUMN alarms.acknowledged_by IS 'The subscriber whose link acknowledged it.';

UPDATE alarm_memory SET memory = jsonb_set(memory #- '{streak,dissent}', '{streak,checks_against}',
                                           coalesce(memory #> '{streak,dissent}', '0'))
WHERE memory ? 'streak';
-- The floods of the last day have been told. Without this, judging their readings again would find them anew.
UPDATE alarm_memory m SET memory = memory || jsonb_build_object('known_ranks', (
    SELECT coalesce(jsonb_object_agg(hour::text, 4), '{}')
    FROM alarms a, generate_series(
        floor(extract(epoch FROM greatest(a.opened_at, m.readings_seen_to - interval '26 hours')) / 3600)::int,
        floor(extract(epoch FROM a.evidence_at) / 3600)::int) AS hour
    WHERE a.series_id = m.series_id AND a.kind = 'flood'));
INSERT INTO unjudged_readings SELECT series_id, '1800-01-01 00:00+00' FROM series WHERE watched ON CONFLICT DO NOTHING;
-- These were closed without a word.
UPDATE alarms SET settled = true WHERE withdrawn;

ALTER TABLE told RENAME TO notified;
ALTER TABLE notified
    ADD worsenings int NOT NULL DEFAULT 0,
    ADD worded_rank int NOT NULL DEFAULT 0,
    ADD knows_acknowledged boolean NOT NULL DEFAULT false;
UPDATE notified SET worded_rank = rank, worsenings = least(rank, 0);
COMMENT ON TABLE notified IS 'What a subscriber last heard of an alarm. Escalations wait from raised_at.';

CREATE TABLE reminder_clocks (
    subscriber text PRIMARY KEY,
    last_message_at timestamptz NOT NULL,
    reminders int NOT NULL
);
COMMENT ON COLUMN reminder_clocks.reminders IS 'How many have gone since the last rise. Each doubles the wait.';
INSERT INTO reminder_clocks SELECT subscriber, max(told_at), 0 FROM notified GROUP BY subscriber;

DELETE FROM gatherings WHERE subject = 'back';
COMMENT ON TABLE gatherings IS 'Until when silences, falls and ends wait for one message.';

ALTER TABLE outbox
    ADD alert jsonb,
    ADD digest text,
    ADD delivered_to text[] NOT NULL DEFAULT '{}',
    ADD failing_since timestamptz,
    ADD handed_on boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN outbox.alert IS 'Its parts and its alarms, from which it is fitted to an address or written afresh.';
COMMENT ON COLUMN outbox.digest IS 'The name of the digest. A newer one of that name replaces one that waits.';
COMMENT ON COLUMN outbox.delivered_to IS 'Hashes of the recipients that have it, where an address has several.';
COMMENT ON COLUMN outbox.handed_on IS 'Its address left the configuration, and others have been given it.';
UPDATE outbox SET failing_since = created_at WHERE sent_at IS NULL AND attempts > 0;

CREATE VIEW waiting_messages AS
SELECT o.* FROM outbox o, settings
WHERE sent_at IS NULL AND coalesce(
    addresses @> jsonb_build_array(jsonb_build_object('subscriber', subscriber, 'address_key', address_key)), true);
COMMENT ON VIEW waiting_messages IS 'Unsent messages to the addresses of the configuration that was last applied.';

CREATE TABLE pager_incidents (
    address_key text NOT NULL,
    incident text NOT NULL,
    about text NOT NULL,
    alarm_ids bigint[] NOT NULL,
    PRIMARY KEY (address_key, incident)
);
COMMENT ON TABLE pager_incidents IS 'What has been opened on PagerDuty or Opsgenie, and is still to be resolved.';

CREATE TABLE ack_tokens (
    token_hash text PRIMARY KEY,
    subscriber text NOT NULL,
    worsenings jsonb NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX ON ack_tokens (expires_at);
COMMENT ON COLUMN ack_tokens.worsenings IS 'By alarm_id, how each alarm stood when the message was written.';

-- A season does not end during a flood.
CREATE VIEW flooding_gauges AS
SELECT site_code FROM alarms JOIN series USING (series_id) WHERE kind = 'flood' AND closed_at IS NULL;

CREATE OR REPLACE FUNCTION health_at(instant timestamptz)
RETURNS TABLE (
    series_id int, site_code text, parameter_code text, site_name text, tier text, on_stale text, in_season boolean,
    freshness text, status text, reason text, severity int, value numeric, observed_at timestamptz, age interval,
    stale_after interval, deadline timestamptz, stale_since timestamptz, consecutive_failures int,
    last_poll_succeeded timestamptz
) STABLE
BEGIN ATOMIC
    SELECT s.series_id, s.site_code, s.parameter_code, g.site_name, g.tier, s.on_stale, timing.in_season,
           CASE WHEN h.newest_at IS NULL THEN 'unknown' WHEN verdict.stale THEN 'stale' ELSE 'fresh' END,
           (ARRAY['offline', 'degraded', 'unknown', 'active'])[rank.severity],
           CASE WHEN m.failed_requests > 0 AND timing.in_season THEN m.poll_error
                WHEN h.newest_at IS NULL THEN 'no usable reading yet'
                WHEN NOT timing.in_season THEN 'out of season'
                WHEN verdict.long_silent THEN 'no usable reading within offline_after'
                WHEN m.poll_error IS NOT NULL THEN m.poll_error
                WHEN verdict.stale THEN 'no usable reading within stale_after' END,
           rank.severity, h.newest_value, h.newest_at, instant - h.newest_at, s.stale_after, timing.deadline,
           CASE WHEN verdict.stale THEN timing.deadline END, m.consecutive_failures, m.last_poll_succeeded
    FROM series s
    JOIN gauges g USING (site_code)
    JOIN inventory h USING (series_id)
    JOIN monitoring_state m USING (series_id)
    CROSS JOIN LATERAL (
        SELECT CASE WHEN s.expects_readings THEN h.newest_at + s.stale_after END AS deadline,
               in_season(s.season_from, s.season_to, (SELECT timezone FROM settings), instant)
                   OR s.site_code IN (SELECT site_code FROM flooding_gauges) AS in_season
    ) timing
    CROSS JOIN LATERAL (
        SELECT instant > timing.deadline AS stale,
               s.expects_readings AND instant > h.newest_at + s.offline_after AS long_silent
    ) verdict
    CROSS JOIN LATERAL (
        SELECT CASE WHEN h.newest_at IS NULL THEN 3
                    WHEN m.poll_error IS NOT NULL OR verdict.long_silent THEN 1
                    WHEN verdict.stale THEN 2 ELSE 4 END AS severity
    ) rank
    WHERE s.watched;
END;
