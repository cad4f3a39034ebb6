-- Applies one poll to every watched series, and returns the check, if any, that each has earned.
WITH asked AS MATERIALIZED (
    SELECT unnest(series_ids) AS series_id, error, rtt_ms, is_empty, gap_from FROM json_to_recordset(:asked)
        AS a (series_ids int[], error text, rtt_ms numeric, is_empty boolean, gap_from timestamptz)
),
judged AS MATERIALIZED (
    SELECT h.series_id, h.freshness, h.in_season, h.observed_at, s.source, s.expects_readings,
           a.series_id IS NOT NULL AS was_asked, a.error, a.rtt_ms, a.is_empty,
           CASE WHEN h.observed_at > a.gap_from THEN a.gap_from END AS gap_from,
           -- Back in touch after an outage of ours or the source's: what was fresh then may still be on its way.
           CASE WHEN a.error IS NULL AND m.failed_requests >= (SELECT open_after FROM settings)
                     AND h.deadline >= m.last_poll_succeeded
                THEN :now + s.reports_every
                WHEN m.grace_until > :now + s.reports_every THEN :now + s.reports_every  -- The clock was put back.
                ELSE m.grace_until END AS grace_until
    FROM health_at(:now) h
    JOIN series s USING (series_id)
    JOIN monitoring_state m USING (series_id)
    LEFT JOIN asked a USING (series_id)
),
seen AS MATERIALIZED (
    SELECT *, in_season AND (was_asked OR source = 'push') AND error IS NULL
              AND NOT coalesce(freshness = 'stale' AND grace_until > :now, false) AS is_accounted_for
    FROM judged
),
updated AS (
    UPDATE monitoring_state m
    SET last_poll_attempted = CASE WHEN in_season THEN :now ELSE last_poll_attempted END,
        last_poll_succeeded = CASE WHEN in_season AND error IS NULL THEN :now ELSE last_poll_succeeded END,
        failed_requests = CASE WHEN error IS NULL THEN 0 ELSE failed_requests + 1 END,
        poll_error = coalesce(error, CASE WHEN is_empty THEN 'the reply held nothing for this series' END),
        grace_until = seen.grace_until,
        polled_to = CASE WHEN is_accounted_for AND was_asked THEN :now ELSE polled_to END,
        gap_from = least(m.gap_from, seen.gap_from)
    FROM seen WHERE m.series_id = seen.series_id
)
SELECT series_id, rtt_ms,
       CASE WHEN expects_readings THEN CASE freshness WHEN 'fresh' THEN 'up' WHEN 'stale' THEN 'down' END END AS status,
       CASE WHEN freshness <> 'stale' THEN NULL
            WHEN source = 'push' THEN 'no reading within its heartbeat'
            ELSE coalesce((
                SELECT 'sending empty values' || coalesce(' (' || array_to_string(qualifiers, ', ') || ')', '')
                FROM usgs_readings r
                WHERE r.series_id = seen.series_id AND r.observed_at > seen.observed_at AND r.observed_at <= :now
                ORDER BY r.observed_at DESC LIMIT 1
            ), 'no usable reading within stale_after') END AS error
FROM seen
WHERE is_accounted_for
