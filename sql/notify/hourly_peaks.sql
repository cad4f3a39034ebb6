SELECT series_id, floor(extract(epoch FROM observed_at - :start) / 3600)::int AS hour, max(value)::float AS peak
FROM usgs_readings
WHERE series_id = ANY (:series_ids) AND observed_at >= :start AND observed_at < :end AND value IS NOT NULL
GROUP BY 1, 2
