-- The sites that have readings in a period, and are not in the configuration.
SELECT DISTINCT site_code
FROM series s
WHERE site_code <> ALL (:configured) AND EXISTS (
    SELECT FROM usgs_readings
    WHERE series_id = s.series_id AND observed_at >= :start AND observed_at < :end AND value IS NOT NULL
)
ORDER BY site_code
