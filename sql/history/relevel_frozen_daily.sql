-- Where uptime is final, only the level columns follow the readings, if those are still there.
WITH
-- include: history/_work_days.sql
INSERT INTO rollup_daily (series_id, bucket_date, buckets, checks, down_events,
                          readings, min_value, mean_value, max_value)
SELECT series_id, since::date, 0, 0, 0, levels.*
FROM days
CROSS JOIN LATERAL (
    SELECT count(value), min(value), trim_scale(round(sum(value) / count(value), 12)), max(value)
    FROM usgs_readings
    WHERE series_id = days.series_id AND observed_at >= since AND observed_at < until
    HAVING count(*) > 0
) levels
WHERE is_frozen
ON CONFLICT (series_id, bucket_date) DO UPDATE
    SET readings = excluded.readings, min_value = excluded.min_value,
        mean_value = excluded.mean_value, max_value = excluded.max_value
