-- Where uptime is final, only the level columns follow the readings, if those are still there.
-- A day whose buckets were pruned too stays empty, rather than return without its uptime.
WITH
-- include: history/_work.sql
,
spans AS MATERIALIZED (
    SELECT series_id, lower(span) AS since, upper(span) AS until FROM work, unnest(spans * frozen) AS span
),
-- include: history/_raw_buckets.sql
INSERT INTO rollup_15m (series_id, bucket_ts, checks, up_checks, down_events, rtt_count,
                        readings, value_sum, min_value, max_value)
SELECT series_id, bucket_ts, 0, 0, 0, 0, readings, value_sum, min_value, max_value
FROM raw_buckets b
WHERE (SELECT true FROM rollup_15m
       WHERE series_id = b.series_id AND bucket_ts >= date_trunc('day', b.bucket_ts)
         AND bucket_ts < date_trunc('day', b.bucket_ts) + interval '1 day'
       LIMIT 1)
  AND (SELECT true FROM usgs_readings
       WHERE series_id = b.series_id AND observed_at >= b.bucket_ts AND observed_at < b.bucket_ts + '15 minutes'
       LIMIT 1)
ON CONFLICT (series_id, bucket_ts) DO UPDATE
    SET readings = excluded.readings, value_sum = excluded.value_sum,
        min_value = excluded.min_value, max_value = excluded.max_value
