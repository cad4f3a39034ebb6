-- Days against their buckets, wherever the buckets are still kept.
WITH
-- include: history/_verifiable.sql
SELECT series_id, compared.*
FROM verifiable v,
     unnest(spans * tstzmultirange(tstzrange((SELECT buckets_pruned_to FROM settings), NULL))) AS span
CROSS JOIN LATERAL (
    SELECT count(*) AS compared, count(*) FILTER (WHERE differs) AS mismatches,
           min(bucket_date) FILTER (WHERE differs)::timestamptz AS first_mismatch
    FROM (
        SELECT bucket_date,
               (summed.checks, summed.buckets, summed.down_events, summed.readings, summed.min_value, summed.max_value)
                   IS DISTINCT FROM (day.checks, day.buckets, day.down_events, day.readings, day.min_value, day.max_value)
               OR (summed.up_pct IS NULL) <> (day.up_pct IS NULL) OR abs(summed.up_pct - day.up_pct) > 0.1 AS differs
        FROM (SELECT bucket_ts::date AS bucket_date, sum(checks) AS checks, count(up_pct) AS buckets,
                     sum(down_events) AS down_events, sum(readings) AS readings, avg(up_pct) AS up_pct,
                     min(min_value) AS min_value, max(max_value) AS max_value
              FROM rollup_15m
              WHERE series_id = v.series_id AND bucket_ts >= lower(span) AND bucket_ts < upper(span)
              GROUP BY 1) summed
        FULL JOIN (SELECT * FROM rollup_daily
                   WHERE series_id = v.series_id AND bucket_date >= lower(span)::date
                     AND bucket_date <= (upper(span) - interval '15 minutes')::date) day USING (bucket_date)
        WHERE day.checks IS NOT NULL OR bucket_date >= (SELECT days_pruned_to FROM settings)
    ) pairs
) compared
