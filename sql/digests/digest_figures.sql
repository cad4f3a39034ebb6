-- For each series over a digest's period: uptime beside how much was observed.
SELECT series_id, uptime.*
FROM unnest(CAST(:series_ids AS int[])) AS wanted (series_id)
CROSS JOIN LATERAL (
    SELECT avg(100.0 * up_checks / checks)::float AS up_pct,
           least(100, 100 * count(*) * 900 / greatest(900, extract(epoch FROM bucket_start(:end) - bucket_start(:start))))::float
               AS coverage_pct
    FROM rollup_15m
    WHERE series_id = wanted.series_id AND bucket_ts >= bucket_start(:start) AND bucket_ts < :end AND checks > 0
) uptime
