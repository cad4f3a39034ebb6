-- The lowest and highest of the last 30 days of readings of each of a gauge's watched series.
SELECT parameter_code, min(value)::float AS lowest, max(value)::float AS highest
FROM series s
JOIN inventory i USING (series_id)
CROSS JOIN LATERAL (
    SELECT value FROM usgs_readings
    WHERE series_id = s.series_id AND value IS NOT NULL AND observed_at >= i.newest_at - interval '30 days' OFFSET 0
) lately
WHERE s.site_code = :site AND s.watched
GROUP BY parameter_code
