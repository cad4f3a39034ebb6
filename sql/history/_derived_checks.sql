-- The checks that readings imply: one at the start of each fetched, in-season bucket with no polled check,
-- from the first usable reading on. Reads spans (series_id, since, until, fetched).
unpolled AS MATERIALIZED (
    SELECT spans.*, bucket_range
    FROM spans
    CROSS JOIN LATERAL unnest(tstzmultirange(tstzrange(since, until)) - (
        SELECT coalesce(range_agg(tstzrange(bucket_start(checked_at), bucket_start(checked_at) + '15 minutes')), '{}')
        FROM check_results
        WHERE series_id = spans.series_id AND checked_at >= since AND checked_at < until AND origin = 'polled'
    )) AS bucket_range
),
evidence AS MATERIALIZED (
    SELECT u.*, s.season_from, s.season_to,
           (SELECT min(observed_at) FROM usgs_readings
            WHERE series_id = s.series_id AND value IS NOT NULL) AS first_usable,
           (SELECT coalesce(range_agg(tstzrange(observed_at, observed_at + s.stale_after, '[]')), '{}')
            FROM usgs_readings
            WHERE series_id = s.series_id AND value IS NOT NULL
              AND observed_at >= lower(bucket_range) - s.stale_after AND observed_at < upper(bucket_range)) AS fresh
    FROM unpolled u
    JOIN series s USING (series_id)
),
derived AS (
    SELECT series_id, until, checked_at, coalesce(fix.status, verdict.status) AS status
    FROM evidence
    CROSS JOIN LATERAL generate_series(lower(bucket_range), upper(bucket_range) - interval '15 minutes', '15 minutes')
        AS checked_at
    CROSS JOIN LATERAL (SELECT CASE WHEN fresh @> checked_at THEN 'up' ELSE 'down' END) AS verdict (status)
    LEFT JOIN check_corrections fix USING (series_id, checked_at)
    WHERE checked_at >= first_usable AND fetched @> checked_at
      AND in_season(season_from, season_to, (SELECT timezone FROM settings), checked_at)
),
derived_rows AS (
    SELECT checked_at, series_id, status, 'derived' AS origin,
           CASE WHEN status = 'down' THEN 'no usable reading within stale_after' END AS error
    FROM derived
)
