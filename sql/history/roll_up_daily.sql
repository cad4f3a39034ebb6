-- Replaces a chunk's days.
WITH
-- include: history/_work_days.sql
,
to_sum AS (
    SELECT series_id, since, until FROM days WHERE NOT is_frozen
),
-- include: history/_day_totals.sql
,
removed AS (
    DELETE FROM rollup_daily
    WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM rollup_daily WHERE series_id = rest.series_id AND bucket_date = day::date) FROM rest
    ))
    RETURNING 1
),
added AS (
    INSERT INTO rollup_daily (series_id, bucket_date, buckets, checks, down_events, readings,
                              up_pct, avg_rtt_ms, min_value, mean_value, max_value)
    SELECT series_id, day::date, buckets, checks, down_events, readings,
           -- Rounded twice, so that thirds which add up to an exact half still round up.
           round(round(100 * share_sum / nullif(buckets, 0), 12), 2),
           round(rtt_sum_ms / rtt_count, 2),
           min_value, trim_scale(round(value_sum / readings, 12)), max_value
    FROM totals
    WHERE checks + readings > 0 AND (SELECT count(*) FROM removed) >= 0  -- Makes the delete run first.
    RETURNING 1
)
SELECT count(*) FROM added
