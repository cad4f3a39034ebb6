-- For each series over a digest's period: the change in level, and uptime beside how much was observed.
SELECT series_id, uptime.*, (h.newest_value - earlier.value)::float AS change
FROM unnest(CAST(:series_ids AS int[])) AS wanted (series_id)
JOIN holdings h USING (series_id)
CROSS JOIN LATERAL (
    SELECT avg(100.0 * up_checks / checks)::float AS up_pct,
           least(100, 100 * count(*) * 900 / greatest(900, extract(epoch FROM bucket_start(:end) - bucket_start(:start))))::float
               AS coverage_pct
    FROM rollup_15m
    WHERE series_id = wanted.series_id AND bucket_ts >= bucket_start(:start) AND bucket_ts < :end AND checks > 0
) uptime
LEFT JOIN LATERAL (
    SELECT value FROM usgs_readings
    WHERE series_id = wanted.series_id AND value IS NOT NULL
      AND observed_at BETWEEN h.newest_at - 2 * :trend_over AND h.newest_at - :trend_over
    ORDER BY observed_at DESC LIMIT 1
) earlier ON true
