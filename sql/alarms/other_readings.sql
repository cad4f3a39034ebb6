-- For each of these series, the newest usable reading of every other watched series of its gauge.
SELECT s.series_id, other.parameter_code, i.newest_value::float AS value, i.newest_at AS observed_at
FROM series s
JOIN series other ON other.site_code = s.site_code AND other.series_id <> s.series_id AND other.watched
JOIN inventory i ON i.series_id = other.series_id
WHERE s.series_id = ANY (:series_ids) AND i.newest_at IS NOT NULL
ORDER BY s.series_id, other.parameter_code
