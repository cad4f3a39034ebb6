-- Replaces a chunk's days: from their buckets, and from raw checks and readings where buckets are missing.
WITH
-- include: history/_work_days.sql
,
stored AS MATERIALIZED (
    SELECT series_id, since, until, sums.*
    FROM days
    CROSS JOIN LATERAL (
        SELECT count(*) AS stored_buckets,
        -- include: history/_sum_buckets.sql
        FROM rollup_15m
        WHERE series_id = days.series_id AND bucket_ts >= since AND bucket_ts < until
    ) sums
    WHERE NOT is_frozen
),
spans AS MATERIALIZED (
    SELECT series_id, lower(missing) AS since, upper(missing) AS until
    FROM stored
    CROSS JOIN LATERAL unnest(tstzmultirange(tstzrange(since, until)) - (
        SELECT coalesce(range_agg(tstzrange(bucket_ts, bucket_ts + '15 minutes')), '{}') FROM rollup_15m
        WHERE series_id = stored.series_id AND bucket_ts >= since AND bucket_ts < until
    )) AS missing
    WHERE stored_buckets * interval '15 minutes' < until - since
),
-- include: history/_raw_buckets.sql
,
parts AS (
    SELECT series_id, since::date AS bucket_date, buckets, share_sum, checks, down_events, rtt_count, readings,
           rtt_sum_ms, value_sum, min_value, max_value
    FROM stored
    UNION ALL
    SELECT series_id, bucket_ts::date,
    -- include: history/_sum_buckets.sql
    FROM raw_buckets
    GROUP BY 1, 2
),
removed AS (
    DELETE FROM rollup_daily
    WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM rollup_daily WHERE series_id = stored.series_id AND bucket_date = since::date)
        FROM stored
    ))
    RETURNING 1
),
added AS (
    INSERT INTO rollup_daily (series_id, bucket_date, buckets, checks, down_events, readings,
                              up_pct, avg_rtt_ms, min_value, mean_value, max_value)
    SELECT series_id, bucket_date, sum(buckets), sum(checks), sum(down_events), sum(readings),
           -- Rounded twice, so that thirds which add up to an exact half still round up.
           round(round(100 * sum(share_sum) / nullif(sum(buckets), 0), 12), 2),
           round(sum(rtt_sum_ms) / sum(rtt_count), 2),
           min(min_value), trim_scale(round(sum(value_sum) / sum(readings), 12)), max(max_value)
    FROM parts
    WHERE (SELECT count(*) FROM removed) >= 0  -- Makes the delete run first.
    GROUP BY 1, 2
    HAVING sum(checks) + sum(readings) > 0
    RETURNING 1
)
SELECT count(*) FROM added
