-- Looks at the new readings of each level that the NWS has stages for, once for each hour of readings, and returns
-- the spans that hold a large step. A gauge that is being written to, or is beyond the :most, waits for next time.
WITH due AS (
    SELECT n.site_code, series_id, i.newest_at AS until,
           least(coalesce(n.steps_seen_to, n.answered_at), i.newest_at) - :look_again_at AS since
    FROM nws_gauges n
    JOIN inventory i USING (series_id)
    JOIN series s USING (series_id)
    WHERE i.newest_at >= coalesce(n.steps_seen_to, n.answered_at) + interval '1 hour'
      AND n.stages <> '{}' AND s.watched AND s.parameter_code = ANY (:levels) AND s.configured_thresholds IS NULL
    ORDER BY n.steps_seen_to NULLS FIRST LIMIT :most
    FOR NO KEY UPDATE OF n SKIP LOCKED
),
seen AS (
    UPDATE nws_gauges n SET steps_seen_to = due.until FROM due WHERE n.site_code = due.site_code
)
SELECT site_code, series_id, earlier.since, until
FROM due
-- A step may be across a gap, so the span begins at a reading.
CROSS JOIN LATERAL (
    SELECT coalesce(max(observed_at), due.since) AS since FROM usgs_readings
    WHERE series_id = due.series_id AND value IS NOT NULL AND observed_at <= due.since
) earlier
WHERE EXISTS (
    SELECT FROM (
        SELECT abs(value - lag(value) OVER (ORDER BY observed_at)) AS step FROM usgs_readings
        WHERE series_id = due.series_id AND value IS NOT NULL AND observed_at BETWEEN earlier.since AND until
    ) steps
    WHERE step >= :least_jump
)
