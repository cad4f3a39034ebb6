-- Station health and the refresh queue.

CREATE TABLE monitoring_state (
    series_id int PRIMARY KEY REFERENCES series,
    last_poll_attempted timestamptz,
    last_poll_succeeded timestamptz,
    last_data_received timestamptz,
    latest_reading_time timestamptz,
    latest_reading_value numeric,
    consecutive_failures int NOT NULL DEFAULT 0,
    status text NOT NULL DEFAULT 'unknown',
    status_since timestamptz,
    is_stale boolean NOT NULL DEFAULT false,
    stale_since timestamptz,
    poll_error text,
    failed_requests int NOT NULL DEFAULT 0,
    grace_until timestamptz,
    polled_to timestamptz,
    gap_from timestamptz
) WITH (fillfactor = 45);
COMMENT ON COLUMN monitoring_state.poll_error IS 'Why the last poll brought nothing for this series.';
COMMENT ON COLUMN monitoring_state.failed_requests IS 'Polls in a row in which its request failed.';
COMMENT ON COLUMN monitoring_state.grace_until IS 'It has until then to catch up after the source was down.';
COMMENT ON COLUMN monitoring_state.polled_to IS 'Polls have accounted for all time up to here.';
COMMENT ON COLUMN monitoring_state.gap_from IS 'It came back from a silence longer than a poll asks about.';
INSERT INTO monitoring_state (series_id) VALUES (0);

-- The one definition of freshness and status, at any instant.
CREATE FUNCTION health_at(instant timestamptz)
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
    JOIN holdings h USING (series_id)
    JOIN monitoring_state m USING (series_id)
    CROSS JOIN LATERAL (
        SELECT CASE WHEN s.expects_readings THEN h.newest_at + s.stale_after END AS deadline,
               in_season(s.season_from, s.season_to, (SELECT timezone FROM settings), instant) AS in_season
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

CREATE VIEW station_health AS
SELECT h.site_code, h.parameter_code, h.site_name, h.tier, h.freshness, h.status, h.reason, m.status_since,
       h.freshness = 'stale' AS is_stale, h.stale_since, h.observed_at AS latest_reading_time,
       h.value AS latest_reading_value, round(extract(epoch FROM h.age) / 60, 1) AS age_minutes,
       round(extract(epoch FROM h.stale_after) / 60, 1) AS stale_after_minutes, h.in_season, h.consecutive_failures,
       m.last_poll_attempted, m.last_poll_succeeded, m.last_data_received, h.series_id
FROM health_at(now()) h
JOIN monitoring_state m USING (series_id)
ORDER BY h.in_season DESC, h.severity, h.tier, h.observed_at, h.site_code, h.parameter_code;
COMMENT ON VIEW station_health IS 'Every watched series, worst first, as of the moment of the query.';

CREATE TABLE unjudged_checks (
    position bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    series_id int NOT NULL,
    checked_at timestamptz NOT NULL,
    is_up boolean NOT NULL,
    error text
);
COMMENT ON TABLE unjudged_checks IS 'Polled checks that the outage alarms have yet to see, in order of arrival.';

CREATE TABLE refresh_jobs (
    site_code text NOT NULL REFERENCES gauges,
    kind text NOT NULL,
    priority int NOT NULL,
    queued_at timestamptz NOT NULL,
    worker bigint,
    PRIMARY KEY (site_code, kind)
);
COMMENT ON COLUMN refresh_jobs.worker IS 'The key of a lock that its worker holds. A job whose lock is gone is pending.';

CREATE TABLE refresh_state (
    site_code text NOT NULL REFERENCES gauges,
    kind text NOT NULL,
    refreshed_at timestamptz,
    attempts int NOT NULL DEFAULT 0,
    retry_at timestamptz,
    error text,
    PRIMARY KEY (site_code, kind)
);
COMMENT ON COLUMN refresh_state.attempts IS 'Refreshes in a row that failed, or left the gauge silent.';

CREATE TABLE leases (
    site_code text NOT NULL REFERENCES gauges,
    viewer text NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (site_code, viewer)
);
