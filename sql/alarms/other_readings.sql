-- For each of these series, the newest usable reading of every other watched series of its gauge.
SELECT s.series_id, other.parameter_code, i.newest_value::float AS value, i.newest_at AS observed_at,
       (SELECT value::float FROM usgs_readings
        WHERE series_id = other.series_id AND value IS NOT NULL
          AND observed_at BETWEEN own.newest_at - s.stale_after AND own.newest_at
        ORDER BY observed_at DESC LIMIT 1) AS value_then
FROM series s
JOIN inventory own USING (series_id)
JOIN series other ON other.site_code = s.site_code AND other.series_id <> s.series_id AND other.watched
JOIN inventory i ON i.series_id = other.series_id
WHERE s.series_id = ANY (:series_ids) AND i.newest_at IS NOT NULL
ORDER BY s.series_id, other.parameter_code
