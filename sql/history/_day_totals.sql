-- Each day summed from its start: its subtotal if it has one, then its buckets, and raw checks and readings where
-- buckets are missing. Reads to_sum (series_id, since, until).
rest AS MATERIALIZED (
    SELECT d.series_id, d.since AS day, coalesce(subtotal.until, d.since) AS since, d.until
    FROM to_sum d
    LEFT JOIN LATERAL (SELECT until FROM day_subtotals WHERE series_id = d.series_id AND since = d.since OFFSET 0)
        subtotal ON true
),
stored AS MATERIALIZED (
    SELECT rest.*, sums.*
    FROM rest
    CROSS JOIN LATERAL (
        SELECT count(*) AS stored_buckets,
        -- include: history/_sum_buckets.sql
        FROM rollup_15m
        WHERE series_id = rest.series_id AND bucket_ts >= since AND bucket_ts < until
    ) sums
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
    SELECT series_id, day, buckets, share_sum, checks, down_events, rtt_count, readings,
           rtt_sum_ms, value_sum, min_value, max_value
    FROM stored
    UNION ALL
    SELECT series_id, day, subtotal.*
    FROM rest, LATERAL (
        SELECT buckets, share_sum, checks, down_events, rtt_count, readings, rtt_sum_ms, value_sum, min_value, max_value
        FROM day_subtotals WHERE series_id = rest.series_id OFFSET 0
    ) subtotal
    WHERE rest.since > day
    UNION ALL
    SELECT series_id, date_trunc('day', bucket_ts),
    -- include: history/_sum_buckets.sql
    FROM raw_buckets
    GROUP BY 1, 2
),
totals AS (
    SELECT series_id, day, sum(buckets) AS buckets, sum(share_sum) AS share_sum, sum(checks) AS checks,
           sum(down_events) AS down_events, sum(rtt_count) AS rtt_count, sum(readings) AS readings,
           sum(rtt_sum_ms) AS rtt_sum_ms, sum(value_sum) AS value_sum,
           min(min_value) AS min_value, max(max_value) AS max_value
    FROM parts
    GROUP BY 1, 2
)
