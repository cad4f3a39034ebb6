-- The stage series that have usable readings in a window, with the first and last.
SELECT series_id, site_code, site_name, watched, first_at, last_at
FROM series s
JOIN gauges USING (site_code)
CROSS JOIN LATERAL (
    SELECT min(observed_at) AS first_at, max(observed_at) AS last_at FROM usgs_readings
    WHERE series_id = s.series_id AND observed_at >= :start AND observed_at < :end AND value IS NOT NULL
) stored
WHERE parameter_code = :stage AND first_at IS NOT NULL
ORDER BY site_code
