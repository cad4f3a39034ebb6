-- The median of a series' last 30 days of readings on its present datum.
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY value)
FROM usgs_readings
WHERE series_id = :series_id AND value IS NOT NULL
  AND observed_at >= (SELECT greatest(newest_at - interval '30 days', CASE WHEN datum_since <= newest_at THEN datum_since END)
                      FROM inventory JOIN series USING (series_id) WHERE series_id = :series_id)
