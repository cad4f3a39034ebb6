-- The configured series that have anything stored, each with its last reading before the backtest.
SELECT series_id, site_code, parameter_code, g.usgs_name, g.nws_stages::text, before.observed_at, before.value
FROM series s
JOIN gauges g USING (site_code)
LEFT JOIN LATERAL (
    SELECT observed_at, value FROM usgs_readings
    WHERE series_id = s.series_id AND observed_at < :start AND value IS NOT NULL ORDER BY observed_at DESC LIMIT 1
) before ON true
WHERE site_code = ANY (:sites)
ORDER BY site_code, parameter_code
