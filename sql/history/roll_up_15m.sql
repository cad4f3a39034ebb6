-- Replaces a chunk's buckets.
WITH
-- include: history/_work.sql
,
spans AS MATERIALIZED (
    SELECT series_id, lower(span) AS since, upper(span) AS until FROM work, unnest(spans - frozen) AS span
),
-- include: history/_raw_buckets.sql
,
removed AS (
    DELETE FROM rollup_15m
    WHERE ctid = ANY (ARRAY(
        SELECT row_id FROM spans, LATERAL (
            SELECT ctid AS row_id FROM rollup_15m
            WHERE series_id = spans.series_id AND bucket_ts >= since AND bucket_ts < until OFFSET 0
        ) stored
    ))
    RETURNING 1
),
added AS (
    INSERT INTO rollup_15m (series_id, bucket_ts, checks, up_checks, down_events, rtt_count, readings,
                            rtt_sum_ms, value_sum, min_value, max_value)
    SELECT * FROM raw_buckets
    WHERE checks + readings > 0 AND (SELECT count(*) FROM removed) >= 0  -- Makes the delete run first.
    RETURNING 1
),
marks AS (
    SELECT 'rollup_daily' AS asset, series_id, lower(span) AS first_at, upper(span) - interval '15 minutes' AS last_at
    FROM work, unnest(spans) AS span
),
-- include: history/_note_outdated.sql
SELECT count(*) FROM added
